/** The command line, capture, wiring, metrics and console. */
@NullMarked
package org.soundtoll.daemon;

import org.jspecify.annotations.NullMarked;
