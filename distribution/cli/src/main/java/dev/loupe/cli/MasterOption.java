package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.cli.batch.SparkCluster;
import dev.loupe.cli.task.Cluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

final class MasterOption {
    @Option(
            names = "--master",
            paramLabel = "URL",
            description = "Run the tasks on Apache Spark, such as spark://HOST:7077. Default: on this machine.")
    private @Nullable String master;

    boolean usesSpark() {
        return master != null || SparkCluster.isSubmitted();
    }

    /** {@code options} are those that tasks may have. */
    Cluster open(Cluster local, List<String> options, Consumer<String> notices) throws IOException {
        Path home = PluginCommand.home();
        if (SparkCluster.isSubmitted()) {
            if (master != null) {
                throw new InputException("give --master to spark-submit, before the jar");
            }
            return SparkCluster.submitted(home, options);
        }
        if (master != null && !SparkCluster.isInstalled(home)) {
            throw new InputException("--master needs Spark, which is optional. " + AddCommand.howToAdd("spark"));
        }
        return master == null ? local : SparkCluster.start(master, home, options, notices);
    }
}
