package org.soundtoll.licensing;

/** All of the module's settings. Each component is a top-level key of the configuration. */
public record LicensingOptions(
    ReceiverPolicy receivers,
    ChargingOptions charging,
    MailOptions mail,
    WebhookOptions webhook,
    RadiusOptions radius,
    PagesOptions pages,
    DatabaseOptions database) {

  public LicensingOptions {
    Settings.require(
        mail.host() == null || pages.url() != null,
        "mail needs pages.url, the address that its links lead to");
  }

  public static LicensingOptions defaults() {
    return new LicensingOptions(
        ReceiverPolicy.ALL,
        ChargingOptions.defaults(),
        MailOptions.defaults(),
        WebhookOptions.defaults(),
        RadiusOptions.defaults(),
        PagesOptions.defaults(),
        DatabaseOptions.defaults());
  }
}
