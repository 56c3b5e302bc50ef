/** Spreads flows over event loops, and puts their results back in order. */
@NullMarked
package org.soundtoll.protocol.loop;

import org.jspecify.annotations.NullMarked;
