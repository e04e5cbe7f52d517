package dev.loupe.spark;

import dev.loupe.cli.task.Link;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Spark's driver. The command line starts it for {@code --master}. Under {@code spark-submit} it starts the command
 * line, with its own arguments.
 */
public final class Driver {
    private static final int BAD_INPUT = 2;

    private Driver() {}

    public static void main(String[] arguments) throws IOException, InterruptedException, java.net.URISyntaxException {
        if (List.of(arguments).equals(List.of("--serve"))) {
            new SparkService(new Link(System.in, System.out, line -> {})).serve();
            System.exit(0);
        }
        Path jar = Path.of(
                Driver.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        Path launcher = Path.of(
                System.getProperty("spark.loupe.home", jar.resolveSibling("..").toString()), "bin", "loupe");
        if (!Files.isRegularFile(launcher)) {
            System.err.println("loupe: there is no " + launcher
                    + "; submit the jar where it lies in the install, or name that with --conf spark.loupe.home=DIR");
            System.exit(BAD_INPUT);
        }
        ProcessBuilder command = new ProcessBuilder("sh", launcher.toString());
        command.redirectError(ProcessBuilder.Redirect.INHERIT).command().addAll(List.of(arguments));
        command.environment().putAll(Map.of(Link.VARIABLE, "1", "JAVA_HOME", System.getProperty("java.home")));
        Process loupe = command.start();
        new SparkService(new Link(loupe.getInputStream(), loupe.getOutputStream(), System.out::println)).serve();
        System.exit(loupe.waitFor());
    }
}
