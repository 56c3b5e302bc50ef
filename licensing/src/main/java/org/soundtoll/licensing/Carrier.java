package org.soundtoll.licensing;

import java.io.IOException;
import org.soundtoll.licensing.transport.Attempt;

/** Takes the parcels of one channel to the other side. Used by one thread. */
interface Carrier {
  Outbox.Channel channel();

  Attempt send(Parcel parcel) throws IOException;

  /** Nothing more is due for now, so a connection may be given up. */
  default void rest() {}
}
