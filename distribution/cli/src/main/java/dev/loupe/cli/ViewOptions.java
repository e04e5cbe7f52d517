package dev.loupe.cli;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.cli.report.LiveView;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the live view. */
final class ViewOptions {
    @Option(names = "--view", description = "Show the report live, at an address on this machine alone.")
    private boolean wanted;

    @Option(names = "--view-port", paramLabel = "N", description = "The port of --view. Default: any free one.")
    private @Nullable Integer port;

    @Nullable
    LiveView open(String title, CameraModel camera, PrintWriter err) {
        if (!wanted && port == null) {
            return null;
        }
        LiveView view = new LiveView(title, camera, port == null ? 0 : port);
        err.println("live view: " + view.address());
        return view;
    }
}
