/** What a data node does: keep the membership in order, index its partitions, answer. */
@NullMarked
package org.soundtoll.cluster.node;

import org.jspecify.annotations.NullMarked;
