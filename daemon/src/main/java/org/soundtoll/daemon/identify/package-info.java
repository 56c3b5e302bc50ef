/** Recognition of files, and its evidence for people and programs. */
@NullMarked
package org.soundtoll.daemon.identify;

import org.jspecify.annotations.NullMarked;
