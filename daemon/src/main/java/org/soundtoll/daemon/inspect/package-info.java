/** The command that lists every object in a capture. */
@NullMarked
package org.soundtoll.daemon.inspect;

import org.jspecify.annotations.NullMarked;
