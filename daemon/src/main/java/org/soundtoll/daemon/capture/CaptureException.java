package org.soundtoll.daemon.capture;

import java.io.IOException;

/** Why a capture cannot start, and what the operator can do about it. */
final class CaptureException extends IOException {
  private static final long serialVersionUID = 1;

  CaptureException(String device, String cause) {
    super("cannot capture on " + device + ": " + cause);
  }

  static CaptureException noSuchInterface(String device) {
    return new CaptureException(device, "no such interface. 'ip link' lists them.");
  }

  static CaptureException down(String device) {
    return new CaptureException(
        device, "the interface is down. Bring it up with 'ip link set " + device + " up'.");
  }

  static CaptureException permissionDenied(String device) {
    return new CaptureException(
        device, "permission denied. Grant CAP_NET_RAW, as deploy/soundtoll.service does.");
  }

  static CaptureException badFilter(String device, String filter, String cause) {
    return new CaptureException(device, "capture.filter \"" + filter + "\" is wrong: " + cause);
  }

  static CaptureException noLibpcap(String device, String neededFor) {
    return new CaptureException(
        device,
        neededFor
            + " needs libpcap, which is not installed. Install it (apt-get install libpcap0.8).");
  }
}
