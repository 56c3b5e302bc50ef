/** The seam between a reassembled flow and the protocol that parses it. */
@NullMarked
package org.soundtoll.protocol.stream;

import org.jspecify.annotations.NullMarked;
