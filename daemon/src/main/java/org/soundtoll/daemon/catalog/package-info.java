/** The commands that keep the catalogue. */
@NullMarked
package org.soundtoll.daemon.catalog;

import org.jspecify.annotations.NullMarked;
