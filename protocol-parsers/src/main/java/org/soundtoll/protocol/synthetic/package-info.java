/** Builds captures, for tests, benchmarks and the demo. */
@NullMarked
package org.soundtoll.protocol.synthetic;

import org.jspecify.annotations.NullMarked;
