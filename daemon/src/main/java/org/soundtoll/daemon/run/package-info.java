/** The main job on a live interface. */
@NullMarked
package org.soundtoll.daemon.run;

import org.jspecify.annotations.NullMarked;
