/** Packets to transfers: link layers, TCP, HTTP, mail and the other carriers. */
@NullMarked
package org.soundtoll.protocol;

import org.jspecify.annotations.NullMarked;
