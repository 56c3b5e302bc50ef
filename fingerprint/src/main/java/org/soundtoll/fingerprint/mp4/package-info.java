/** Audio in MP4, whole or fragmented. */
@NullMarked
package org.soundtoll.fingerprint.mp4;

import org.jspecify.annotations.NullMarked;
