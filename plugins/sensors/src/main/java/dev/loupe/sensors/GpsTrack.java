package dev.loupe.sensors;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.GpsFix;
import dev.loupe.api.telemetry.SensorLog;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A receiver's fixes about an origin, without repeated or crowded ones. */
final class GpsTrack {
    /** A fix is kept once it is this far from the last one, in time or in space. */
    private static final double MIN_STEP_SECONDS = 0.45;

    private static final double MIN_STEP_METRES = 2;

    /** A fix that is repeated for longer shows a halt, and not a slow receiver. */
    private static final double MAX_REPEAT_SECONDS = 2;

    private final SensorLog log;
    private final GeoPoint origin;
    private final NavigableMap<Integer, Vec3> keptPositions = new TreeMap<>();

    GpsTrack(SensorLog log, GeoPoint origin) {
        this.log = log;
        this.origin = origin;
        for (int i = 0; i < log.size(); i++) {
            Vec3 position = local(log.value(i));
            if (i == 0 || isNew(i, position, keptPositions.lastEntry())) {
                keptPositions.put(i, position);
            }
        }
    }

    /** Subtitles repeat the last fix in every frame, and only its first time is true. */
    private boolean isNew(int i, Vec3 position, Map.Entry<Integer, Vec3> lastKept) {
        double waited = log.time(i) - log.time(lastKept.getKey());
        Vec3 way = position.minus(lastKept.getValue());
        boolean repeated = log.value(i).x() == log.value(i - 1).x()
                && log.value(i).y() == log.value(i - 1).y();
        return repeated
                ? waited >= MAX_REPEAT_SECONDS
                : waited >= MIN_STEP_SECONDS || Math.hypot(way.x(), way.y()) >= MIN_STEP_METRES;
    }

    private Vec3 local(Vec3 fix) {
        return origin.toLocal(new GeoPoint(fix.x(), fix.y(), fix.z()));
    }

    /** The middle of the first few fixes from a time on, so that it is no outlier. With no altitudes, it is at 0. */
    static GeoPoint origin(SensorLog log, double time) {
        int first = 0;
        while (first < log.size() - 1 && log.time(first) < time) {
            first++;
        }
        List<Vec3> fixes = IntStream.range(first, Math.min(log.size(), first + 3))
                .mapToObj(log::value)
                .sorted(Comparator.comparingDouble(Vec3::x))
                .toList();
        Vec3 middle = fixes.get((fixes.size() - 1) / 2);
        double altitude = Quantiles.median(IntStream.range(first, first + log.size())
                .mapToDouble(i -> log.value(i % log.size()).z())
                .filter(Double::isFinite)
                .limit(3)
                .toArray());
        return new GeoPoint(middle.x(), middle.y(), Double.isNaN(altitude) ? 0 : altitude);
    }

    /** The fixes at whose times, with an offset added, the camera's place is known. */
    List<GpsFix> along(CameraPath path, MapView map, double offset) {
        List<GpsFix> fixes = new ArrayList<>();
        keptPositions.forEach(
                (i, position) -> tie(log.time(i) + offset, position, path, map).ifPresent(fixes::add));
        return fixes;
    }

    /** For a map that lies between a few fixes: the track's own place at some of its frames. */
    List<GpsFix> interpolatedAlong(CameraPath path, MapView map, double offset) {
        Signal track = new Signal(log);
        return IntStream.concat(Spread.evenly(path.size() - 1, 3), IntStream.of(path.size() - 1))
                .mapToDouble(path::time)
                .filter(time -> Double.isFinite(track.at(time - offset).x()))
                .mapToObj(time -> tie(time, local(track.at(time - offset)), path, map))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<GpsFix> tie(double time, Vec3 position, CameraPath path, MapView map) {
        Vec3 centre = path.centreAt(time);
        if (!centre.isFinite()) {
            return Optional.empty();
        }
        int keyframe = path.frames().get(path.centres().before(time)).keyframe();
        Vec3 inKeyframe = map.worldFromKeyframe(keyframe).inverse().apply(centre);
        return Optional.of(new GpsFix(time, keyframe, inKeyframe, position));
    }
}
