package dev.loupe.cli;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Loupe's own commands. */
final class Commands {

    /** In the order of the help. */
    private static final List<Class<?>> ALL = List.of(
            RunCommand.class,
            RefineCommand.class,
            MergeCommand.class,
            BatchCommand.class,
            DemoCommand.class,
            EvalCommand.class,
            PipelinesCommand.class,
            PluginsCommand.class,
            AddCommand.class,
            DescribeCommand.class,
            CheckCommand.class,
            CameraCommand.class,
            CalibrateCommand.class,
            TelemetryCommand.class,
            InfoCommand.class,
            ExportCommand.class,
            OptimizeCommand.class,
            VocabularyCommand.class,
            CompareCommand.class,
            BenchCommand.class,
            TuneCommand.class,
            SchemaCommand.class,
            NewPluginCommand.class,
            AutoComplete.GenerateCompletion.class,
            CommandLine.HelpCommand.class);

    private static final Set<Class<?>> ABOUT_OTHERS =
            Set.of(AutoComplete.GenerateCompletion.class, CommandLine.HelpCommand.class);

    private Commands() {}

    /** Only the one that the arguments name, if they do: reading the options of all takes a third of a second. */
    static CommandLine under(Object main, String... arguments) {
        List<Class<?>> named = ALL.stream()
                .filter(type -> arguments.length > 0 && !ABOUT_OTHERS.contains(type))
                .filter(type ->
                        requireNonNull(type.getAnnotation(Command.class)).name().equals(arguments[0]))
                .toList();
        CommandLine commands = new CommandLine(main);
        (named.isEmpty() ? ALL : named).forEach(commands::addSubcommand);
        return commands;
    }
}
