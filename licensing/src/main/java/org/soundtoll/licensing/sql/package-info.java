/** Internal: connections, transactions and migrations. */
@NullMarked
package org.soundtoll.licensing.sql;

import org.jspecify.annotations.NullMarked;
