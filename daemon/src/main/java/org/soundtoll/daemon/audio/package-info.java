/** From a transfer's bytes to the tracks in it, off the event loops. */
@NullMarked
package org.soundtoll.daemon.audio;

import org.jspecify.annotations.NullMarked;
