/** Native decoders, kept in confined processes of their own. */
@NullMarked
package org.soundtoll.fingerprint.ffmpeg;

import org.jspecify.annotations.NullMarked;
