/** The decision that audio is a track: where to listen, what agrees, and which track wins. */
@NullMarked
package org.soundtoll.search.recognition;

import org.jspecify.annotations.NullMarked;
