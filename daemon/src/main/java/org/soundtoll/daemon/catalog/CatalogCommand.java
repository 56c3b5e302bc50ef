package org.soundtoll.daemon.catalog;

import picocli.CommandLine.Command;

/** {@code soundtoll catalog}. */
@Command(
    description = "Keep the tracks that are looked for.",
    subcommands = {
      // One a line.
      CatalogAdd.class,
      CatalogList.class,
      CatalogRemove.class,
      CatalogSimilar.class,
      CatalogPairs.class,
      CatalogPrefer.class,
      CatalogVerify.class,
      CatalogRebuild.class,
    })
public final class CatalogCommand {}
