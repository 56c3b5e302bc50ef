/** The benchmark of the ledger, the console and the reports. */
@NullMarked
package org.soundtoll.bench.ledger;

import org.jspecify.annotations.NullMarked;
