/** Benchmarks and comparisons with peers. Not shipped. */
@NullMarked
package org.soundtoll.bench;

import org.jspecify.annotations.NullMarked;
