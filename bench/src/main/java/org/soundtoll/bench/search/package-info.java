/**
 * Benchmarks of the search: against the paper's methods, across sizes, on real music, and of the
 * tiers.
 */
@NullMarked
package org.soundtoll.bench.search;

import org.jspecify.annotations.NullMarked;
