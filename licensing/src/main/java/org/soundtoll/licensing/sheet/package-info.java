/** Internal: reads a table as spreadsheets save it and people type it. */
@NullMarked
package org.soundtoll.licensing.sheet;

import org.jspecify.annotations.NullMarked;
