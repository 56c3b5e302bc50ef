/** What every stage of one event loop uses: counters, memory, lines and ordering. */
@NullMarked
package org.soundtoll.protocol.core;

import org.jspecify.annotations.NullMarked;
