/** The commands that save and restore an appliance's state. */
@NullMarked
package org.soundtoll.daemon.backup;

import org.jspecify.annotations.NullMarked;
