package dev.loupe.sensors;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.GpsFix;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.api.telemetry.ScaleComparison.Claim;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.verdict.Reason;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;

/** Puts every map into one east-north-up frame, and takes out its drift. */
@Part(
        name = "gps",
        doc =
                "Metres and a place on Earth from GPS, which also removes drift. The world frame becomes east, north and up.",
        offers = {Capability.TELEMETRY, Capability.SCALE_FROM_GPS})
final class GpsCorrector extends SensorCorrector {
    /** Once one map is on Earth, the others are placed too, even with a very uncertain scale. */
    private static final double MAX_SCALE_SIGMA_OF_LATER_MAPS = 1;

    /** With fewer fixes a map is only placed, and not deformed. */
    private static final int MIN_FIXES_TO_DEFORM = 10;

    /** A map that still lies farther from its fixes at the end is in doubt. */
    private static final double MAX_MEDIAN_ERROR_IN_SIGMAS = 5;

    record Options(
            @Option(
                    value = "2.5",
                    min = 0.001,
                    max = 1000,
                    doc = "The receiver's usual error in metres, east or north. A long recording shows its own.")
            double sigma,

            @Option(
                    value = "0.15",
                    min = 0,
                    max = 1,
                    doc = "A map whose scale would be more uncertain than this share is left as it is.")
            double maxScaleSigma,

            @Option(value = "true", doc = "Whether to refine the receiver's clock from the motion.")
            boolean refineOffset,

            @Option(
                    value = "true",
                    doc = "Whether to deform the map towards the fixes, or only to move, turn and resize it.")
            boolean removeDrift,

            @Option(
                    value = "false",
                    doc =
                            "Whether the camera hung upside down or looked straight up. Otherwise GPS that says so is refused.")
            boolean upsideDown,

            @Option(value = "ejml", doc = "Deforms the map if the pipeline has no optimizer.")
            Optimizer spareOptimizer) {}

    private final Options options;
    private final Optimizer optimizer;
    private final Attitude.Mounting mounting;

    @Inject
    GpsCorrector(
            Options options, MapStore store, Optional<Optimizer> optimizer, CameraModel camera, RunContext context) {
        super(store, context);
        Attitude.Mounting single = options.upsideDown() ? Attitude.Mounting.UPSIDE_DOWN : Attitude.Mounting.UPRIGHT;
        mounting = camera instanceof Rig ? Attitude.Mounting.ANY : single;
        this.optimizer = optimizer.orElse(options.spareOptimizer());
        this.options = options;
    }

    @Override
    public void conclude(Recording recording) {
        List<MapFrame> frames = maps(recording);
        Optional<SensorLog> log = recording.poses().isEmpty() ? Optional.empty() : context.telemetry(Sensor.GPS);
        Optional<GeoPoint> saved = frames.stream()
                .flatMap(frame -> frame.scale().flatMap(MetricScale::origin).stream())
                .findFirst();
        if (saved.isEmpty() && log.isEmpty()) {
            if (!recording.poses().isEmpty()) {
                context.warn("the scaleCorrector 'gps' has no GPS: none was found with the input,"
                        + " and --gps FILE gives a log");
            }
            return;
        }
        GeoPoint origin = saved.orElseGet(
                () -> GpsTrack.origin(log.get(), frames.get(0).path().time(0)));
        Optional<GpsTrack> track = log.map(fixes -> new GpsTrack(fixes, origin));
        double offset = track.map(fixes -> offset(fixes, frames.get(0), origin)).orElse(0.0);
        boolean onEarth = saved.isPresent();
        for (MapFrame frame : frames) {
            Optional<List<GpsFix>> fixes = fixesOf(frame, track, origin, offset, onEarth);
            if (fixes.isEmpty() && !onEarth) {
                // A smaller map would pass only because it shows less.
                return;
            }
            if (fixes.isPresent() && (frame.path().size() > 0 || !fixes.get().isEmpty())) {
                double maxSigma = onEarth ? MAX_SCALE_SIGMA_OF_LATER_MAPS : options.maxScaleSigma();
                onEarth |= place(frame, fixes.get(), maxSigma, origin, track.isPresent() ? offset : Double.NaN);
            }
        }
    }

    /** A map's saved fixes and its new ones; empty if the new ones are refused. */
    private Optional<List<GpsFix>> fixesOf(
            MapFrame frame, Optional<GpsTrack> track, GeoPoint origin, double offset, boolean onEarth) {
        List<GpsFix> fixes = new ArrayList<>(
                frame.scale().map(scale -> scale.fixesAbout(origin)).orElse(List.of()));
        CameraPath path = frame.path();
        if (track.isPresent() && path.size() > 0) {
            List<GpsFix> own = track.get().along(path, store, offset);
            Optional<Reason> fault = check(frame, origin).fault(own);
            if (fault.isPresent()) {
                context.doubt(fault.get());
                return Optional.empty();
            }
            fixes.addAll(
                    own.size() + fixes.size() < 3 && onEarth
                            ? track.get().interpolatedAlong(path, store, offset)
                            : own);
        }
        return Optional.of(fixes);
    }

    /** An offset is believed only if the fixes then fit well, and the right way up. */
    private double offset(GpsTrack track, MapFrame largest, GeoPoint origin) {
        CameraPath path = largest.path();
        GpsCheck check = check(largest, origin);
        double offset = options.refineOffset()
                ? new GpsClock(track, largest, check.attitude(), path, options.sigma()).offset()
                : 0;
        List<GpsFix> fixes = track.along(path, store, offset);
        if (offset == 0
                || !GpsShape.misfit(fixes, store, options.sigma()).confirmsOffset()
                || check.fault(fixes).isPresent()) {
            return 0;
        }
        context.warn(String.format(
                Locale.ROOT,
                "the GPS's clock is off: the motion shows that %.2f s must be added to its times, and that was done",
                offset));
        return offset;
    }

    private GpsCheck check(MapFrame frame, GeoPoint origin) {
        return new GpsCheck(frame, Attitude.of(frame, mounting), origin, options.sigma());
    }

    private GpsAlignment alignment(MapFrame frame, List<GpsFix> fixes) {
        return new GpsAlignment(frame, Attitude.of(frame, mounting), fixes, options.sigma(), time -> Vec3.ZERO);
    }

    /** False if the fixes tell too little. */
    private boolean place(MapFrame frame, List<GpsFix> fixes, double maxSigma, GeoPoint origin, double offset) {
        GpsAlignment alignment = alignment(frame, fixes);
        GpsAlignment.Fit found = alignment.solve();
        if (found == null || !(found.scaleSigma() <= maxSigma)) {
            String reason = fixes.size() < 3
                    ? "fewer than three GPS fixes fall on frames with a pose"
                    : "the camera's path is too short for the GPS's noise, or does not follow the fixes";
            context.warn(frame.unmeasured(reason) + " and has no place on Earth");
            return false;
        }
        Set<Integer> measured = fixes.stream().map(GpsFix::keyframe).collect(Collectors.toSet());
        double excess = GpsShape.misfit(fixes, store, options.sigma()).excess();
        double own =
                Math.hypot(Math.hypot(found.scaleSigma(), excess), frame.drift().beyond(measured::contains));
        // A scale that came from these same fixes is measured again.
        boolean again =
                frame.scale().filter(scale -> scale.source().equals("gps")).isPresent();
        OptionalDouble sigma = again
                ? OptionalDouble.of(own)
                : frame.weigh(new Claim("gps", "the GPS", found.earthFromWorld().scale(), own), /* mayStand= */ true);
        boolean keepScale = sigma.isEmpty();
        frame.moveTo((keepScale ? alignment.solve(found.earthFromWorld(), true) : found).earthFromWorld());
        if (!keepScale) {
            if (options.removeDrift() && fixes.size() >= MIN_FIXES_TO_DEFORM) {
                new DriftRemoval(frame, optimizer, fixes, options.sigma()).run();
                frame.moveTo(alignment(frame, fixes)
                        .solve(Similarity.IDENTITY, false)
                        .earthFromWorld());
            }
            frame.credit("gps", sigma.getAsDouble());
        }
        GpsResiduals residuals = new GpsResiduals(fixes, i -> fixes.get(i).cameraInWorld(store), options.sigma());
        warnOfDoubts(frame, found.guessedRoll(), residuals);
        frame.state(scale -> (Double.isNaN(offset) ? scale : scale.withFigure("gps.timeOffset", offset))
                .withOrigin(origin, fixes)
                .withFigure("gps.fixes", fixes.size())
                .withFigure("gps.outliers", (double) residuals.outliers())
                .withFigure("gps.medianResidual", residuals.quantile(0.5))
                .withFigure("gps.horizontalRms", Math.hypot(residuals.rms(0), residuals.rms(1)))
                .withFigure("gps.verticalRms", residuals.rms(2)));
        return true;
    }

    private void warnOfDoubts(MapFrame frame, boolean guessedRoll, GpsResiduals residuals) {
        if (guessedRoll) {
            context.warn(
                    "the GPS track is nearly straight, so the roll about it is taken from the camera, as if that was held level");
        }
        if (!residuals.hasAltitudes()) {
            context.warn("the GPS has no altitudes, so the path is taken to be about level, at the origin's altitude");
        }
        if (residuals.quantile(0.5) > MAX_MEDIAN_ERROR_IN_SIGMAS * options.sigma()) {
            context.doubt(Reason.doubtful(
                    "gps-misfit",
                    String.format(
                            Locale.ROOT,
                            "%s fits its GPS poorly, with a median distance of %.0f m: the map, the fixes or their clock may be wrong",
                            frame.name(),
                            residuals.quantile(0.5))));
        }
    }
}
