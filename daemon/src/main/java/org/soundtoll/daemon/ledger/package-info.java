/** The commands for subscribers, the ledger and reports. */
@NullMarked
package org.soundtoll.daemon.ledger;

import org.jspecify.annotations.NullMarked;
