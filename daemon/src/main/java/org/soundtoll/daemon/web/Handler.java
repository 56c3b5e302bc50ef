package org.soundtoll.daemon.web;

import java.io.IOException;

/** Answers a request. An {@link IOException} is the appliance's trouble, not the client's. */
@FunctionalInterface
interface Handler {
  Response handle(Request request) throws IOException;
}
