/** The main job on captures. */
@NullMarked
package org.soundtoll.daemon.replay;

import org.jspecify.annotations.NullMarked;
