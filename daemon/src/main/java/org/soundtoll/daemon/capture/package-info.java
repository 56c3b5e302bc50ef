/** Live capture: from an interface into the wire engine. */
@NullMarked
package org.soundtoll.daemon.capture;

import org.jspecify.annotations.NullMarked;
