/** The commands that run and look after a cluster of data nodes. */
@NullMarked
package org.soundtoll.daemon.node;

import org.jspecify.annotations.NullMarked;
