/** WAV and AIFF, and the change of sample rate. */
@NullMarked
package org.soundtoll.fingerprint.pcm;

import org.jspecify.annotations.NullMarked;
