package org.soundtoll.licensing;

/** All of the module's settings. Each component is a top-level key of the configuration. */
public record LicensingOptions(
    ReceiverPolicy receivers,
    ChargingOptions charging,
    MailOptions mail,
    WebhookOptions webhook,
    RadiusOptions radius) {

  public static LicensingOptions defaults() {
    return new LicensingOptions(
        ReceiverPolicy.ALL,
        ChargingOptions.defaults(),
        MailOptions.defaults(),
        WebhookOptions.defaults(),
        RadiusOptions.defaults());
  }
}
