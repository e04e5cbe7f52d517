package dev.loupe.sensors;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.PointCloud;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.telemetry.GeoPoint;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** LAS 1.2 with points of format 2, which nearly every GIS reads. */
@Part(name = "las", doc = "points.las, the largest map's coloured landmarks in the UTM zone of its origin.")
public final class LasExporter implements Exporter {
    private static final short HEADER_BYTES = 227;

    /** After the header come a record's own of 54 bytes, and its 20 numbers that state the projection. */
    private static final int POINTS_START = HEADER_BYTES + 54 + 2 * 20;

    private static final short POINT_BYTES = 26;
    private static final double MILLIMETRE = 0.001;

    /** What a coordinate's 32 bits can hold. */
    private static final double MAX_COORDINATE_METRES = 2e6;

    public LasExporter() {}

    @Override
    public void export(RunResult result, OutputFolder folder) throws IOException {
        GeoPoint place = GeoPath.requiredOrigin(result);
        UtmZone zone = UtmZone.of(place);
        Vec3 origin = zone.project(place);
        Vec3 offset = new Vec3(Math.rint(origin.x()), Math.rint(origin.y()), 0);
        PointCloud cloud = result.points();
        int[] kept = IntStream.range(0, cloud.size())
                .filter(i -> cloud.point(i).norm() < MAX_COORDINATE_METRES / 2)
                .toArray();
        List<Vec3> points = new ArrayList<>();
        for (int i : kept) {
            Vec3 at = zone.project(place.toEarth(cloud.point(i))).minus(offset).times(1 / MILLIMETRE);
            points.add(new Vec3(Math.rint(at.x()), Math.rint(at.y()), Math.rint(at.z())));
        }
        ByteBuffer file =
                ByteBuffer.allocate(POINTS_START + POINT_BYTES * kept.length).order(ByteOrder.LITTLE_ENDIAN);
        putHeader(file, points, offset);
        putProjection(file, zone);
        IntStream.range(0, kept.length).forEach(i -> putPoint(file, points.get(i), cloud.colour(kept[i])));
        folder.write("points.las", out -> out.write(file.array()));
    }

    private static byte[] text(String value, int length) {
        return Arrays.copyOf(value.getBytes(StandardCharsets.US_ASCII), length);
    }

    /** It has no date, so that one map always gives the same bytes. */
    private static void putHeader(ByteBuffer file, List<Vec3> points, Vec3 offset) {
        file.put(text("LASF", 24))
                .put((byte) 1)
                .put((byte) 2)
                .put(text("OTHER", 32))
                .put(text("Loupe", 32))
                .putInt(0)
                .putShort(HEADER_BYTES)
                .putInt(POINTS_START)
                .putInt(1)
                .put((byte) 2)
                .putShort(POINT_BYTES)
                .putInt(points.size())
                .putInt(points.size())
                .put(new byte[16]);
        DoubleStream.of(MILLIMETRE, MILLIMETRE, MILLIMETRE, offset.x(), offset.y(), offset.z())
                .forEach(file::putDouble);
        for (Vec3 axis : Preintegration.AXES) {
            double most = points.stream().mapToDouble(axis::dot).max().orElse(0);
            double least = points.stream().mapToDouble(axis::dot).min().orElse(0);
            file.putDouble(offset.dot(axis) + MILLIMETRE * most).putDouble(offset.dot(axis) + MILLIMETRE * least);
        }
    }

    /** GeoTIFF's keys: a projected system, its EPSG code, and metres across and up. */
    private static void putProjection(ByteBuffer file, UtmZone zone) {
        int[] keys = {1, 1, 0, 4, 1024, 0, 1, 1, 3072, 0, 1, zone.epsgCode(), 3076, 0, 1, 9001, 4099, 0, 1, 9001};
        file.putShort((short) 0)
                .put(text("LASF_Projection", 16))
                .putShort((short) 34735)
                .putShort((short) (2 * keys.length))
                .put(text("GeoKeyDirectoryTag", 32));
        Arrays.stream(keys).forEach(key -> file.putShort((short) key));
    }

    /** The first of one return, never classified, with 16 bits of each colour. */
    private static void putPoint(ByteBuffer file, Vec3 at, int rgb) {
        file.putInt((int) at.x())
                .putInt((int) at.y())
                .putInt((int) at.z())
                .putShort((short) 0)
                .put((byte) 0b1001)
                .put(new byte[5]);
        IntStream.of(16, 8, 0).forEach(shift -> file.putShort((short) (257 * (rgb >> shift & 0xFF))));
    }
}
