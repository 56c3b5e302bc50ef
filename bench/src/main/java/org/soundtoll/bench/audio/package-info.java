/** How well, and at what cost, real copies of real music are recognised. */
@NullMarked
package org.soundtoll.bench.audio;

import org.jspecify.annotations.NullMarked;
