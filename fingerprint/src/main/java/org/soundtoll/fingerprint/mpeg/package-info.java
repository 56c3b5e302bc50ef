/** MP3 and ADTS, whose blocks announce themselves with a sync word. */
@NullMarked
package org.soundtoll.fingerprint.mpeg;

import org.jspecify.annotations.NullMarked;
