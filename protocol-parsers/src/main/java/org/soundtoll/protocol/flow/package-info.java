/** The flow table and TCP reassembly of one event loop. */
@NullMarked
package org.soundtoll.protocol.flow;

import org.jspecify.annotations.NullMarked;
