/** Internal: RADIUS accounting on the wire (RFC 2866). It knows nothing of subscribers. */
@NullMarked
package org.soundtoll.licensing.radius;

import org.jspecify.annotations.NullMarked;
