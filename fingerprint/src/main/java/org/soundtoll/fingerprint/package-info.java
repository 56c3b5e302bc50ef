/** Audio bytes to 44.1 kHz PCM to HiFP2.0 bits. */
@NullMarked
package org.soundtoll.fingerprint;

import org.jspecify.annotations.NullMarked;
