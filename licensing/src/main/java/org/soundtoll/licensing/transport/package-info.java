/** Internal: SMTP and signed HTTP. It knows nothing of charges. */
@NullMarked
package org.soundtoll.licensing.transport;

import org.jspecify.annotations.NullMarked;
