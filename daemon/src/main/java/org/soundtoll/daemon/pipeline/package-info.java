/** The stages wired together: audio, search, ledger and events. */
@NullMarked
package org.soundtoll.daemon.pipeline;

import org.jspecify.annotations.NullMarked;
