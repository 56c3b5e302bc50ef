/** The catalogue's files: immutable segments, and the manifest that commits them. Internal. */
@NullMarked
package org.soundtoll.search.store;

import org.jspecify.annotations.NullMarked;
