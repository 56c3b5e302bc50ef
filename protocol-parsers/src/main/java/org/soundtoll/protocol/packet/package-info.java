/** Link layers, tunnels and IP fragments, down to the TCP segment. */
@NullMarked
package org.soundtoll.protocol.packet;

import org.jspecify.annotations.NullMarked;
