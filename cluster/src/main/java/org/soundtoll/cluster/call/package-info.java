/** The calls from a client to the nodes, and their bytes. */
@NullMarked
package org.soundtoll.cluster.call;

import org.jspecify.annotations.NullMarked;
