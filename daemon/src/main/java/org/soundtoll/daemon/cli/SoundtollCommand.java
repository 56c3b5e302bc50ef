package org.soundtoll.daemon.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import org.soundtoll.daemon.backup.BackupCommand;
import org.soundtoll.daemon.backup.RestoreCommand;
import org.soundtoll.daemon.catalog.CatalogCommand;
import org.soundtoll.daemon.demo.DemoCommand;
import org.soundtoll.daemon.identify.IdentifyCommand;
import org.soundtoll.daemon.inspect.InspectCommand;
import org.soundtoll.daemon.ledger.LedgerCommand;
import org.soundtoll.daemon.ledger.OutboxCommand;
import org.soundtoll.daemon.ledger.ReportCommand;
import org.soundtoll.daemon.ledger.SubscribersCommand;
import org.soundtoll.daemon.node.ClusterCommand;
import org.soundtoll.daemon.node.NodeCommand;
import org.soundtoll.daemon.replay.ReplayCommand;
import org.soundtoll.daemon.run.RunCommand;
import org.soundtoll.daemon.serve.ServeCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** The root of the command tree. */
@Command(
    name = "soundtoll",
    description = "Recognises music on a mirror port and offers its receiver the licence.",
    mixinStandardHelpOptions = true,
    versionProvider = SoundtollCommand.Version.class,
    scope = ScopeType.INHERIT)
public final class SoundtollCommand {
  private SoundtollCommand() {}

  private static Map<String, Supplier<Object>> commands() {
    Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
    commands.put("demo", DemoCommand::new);
    commands.put("catalog", CatalogCommand::new);
    commands.put("identify", IdentifyCommand::new);
    commands.put("replay", ReplayCommand::new);
    commands.put("run", RunCommand::new);
    commands.put("inspect", InspectCommand::new);
    commands.put("serve", ServeCommand::new);
    commands.put("node", NodeCommand::new);
    commands.put("cluster", ClusterCommand::new);
    commands.put("subscribers", SubscribersCommand::new);
    commands.put("ledger", LedgerCommand::new);
    commands.put("report", ReportCommand::new);
    commands.put("outbox", OutboxCommand::new);
    commands.put("backup", BackupCommand::new);
    commands.put("restore", RestoreCommand::new);
    commands.put("config", ConfigCommand::new);
    commands.put("completion", CompletionCommand::new);
    for (CommandPlugin plugin : ServiceLoader.load(CommandPlugin.class)) {
      commands.put(plugin.name(), plugin::command);
    }
    return commands;
  }

  /** Builds only the command that the arguments name, since reflecting on all slows every start. */
  public static CommandLine commandLine(String... args) {
    Map<String, Supplier<Object>> commands = commands();
    if (args.length > 0 && commands.containsKey(args[0])) {
      commands.keySet().removeIf(name -> !name.equals(args[0]));
    }
    CommandLine root = new CommandLine(new SoundtollCommand());
    commands.forEach((name, command) -> root.addSubcommand(name, command.get()));
    return root.setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(Failures::wrongUsage)
        .setExecutionExceptionHandler(Failures::failed);
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"soundtoll " + Version.class.getPackage().getImplementationVersion()};
    }
  }
}
