/** Vorbis, Opus and FLAC in Ogg. */
@NullMarked
package org.soundtoll.fingerprint.ogg;

import org.jspecify.annotations.NullMarked;
