/** Benchmarks of the whole process on generated traffic: speed, live rate and floods. */
@NullMarked
package org.soundtoll.bench.wire;

import org.jspecify.annotations.NullMarked;
