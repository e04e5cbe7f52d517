package dev.loupe.sensors;

import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.telemetry.MetricScale;
import java.io.IOException;

/** Unlike an export that the user names, this one has nothing to complain of in a map with no place. */
@Part(name = "place", doc = "trajectory.geojson, if GPS has placed the map.", offers = Capability.EVERY_RUN)
public final class PlaceExporter implements Exporter {
    public PlaceExporter() {}

    @Override
    public void export(RunResult result, OutputFolder folder) throws IOException {
        if (result.scale(1).flatMap(MetricScale::origin).isPresent()) {
            new GeoJsonExporter().export(result, folder);
        } else {
            // An earlier run's would pass for this run's.
            folder.remove(GeoJsonExporter.NAME);
        }
    }
}
