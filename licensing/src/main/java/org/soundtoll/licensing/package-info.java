/** Tracks' terms, subscribers, the ledger, notices and their delivery. */
@NullMarked
package org.soundtoll.licensing;

import org.jspecify.annotations.NullMarked;
