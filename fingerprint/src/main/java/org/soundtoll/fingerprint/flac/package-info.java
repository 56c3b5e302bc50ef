/** The FLAC container. */
@NullMarked
package org.soundtoll.fingerprint.flac;

import org.jspecify.annotations.NullMarked;
