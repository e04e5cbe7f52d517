package dev.loupe.cli.benchmark;

import static dev.loupe.cli.benchmark.Sweep.Row.tracked;
import static dev.loupe.cli.eval.Figure.ATE_SE3;
import static dev.loupe.cli.eval.Figure.ATE_SIM3;
import static dev.loupe.cli.eval.Figure.ROT_RMSE;
import static dev.loupe.cli.eval.Figure.R_REL;
import static dev.loupe.cli.eval.Figure.T_REL;

import dev.loupe.cli.Alteration;
import dev.loupe.cli.Trial;
import dev.loupe.cli.benchmark.Sweep.Row;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The benchmarks of accuracy on the recordings, and their bounds. A bound lies about a fifth above its figure, and
 * more where one seed gives that figure.
 */
final class Sweeps {
    private static final int SEEDS = 5;
    private static final double MAX_FOCAL_ERROR_PERCENT = 2.5;
    private static final double RPY_FOCAL_PIXELS = 517.3;
    private static final double COURTHOUSE_FOCAL_PIXELS = 314.5;

    private static final Trial DRIVE_00 = new Trial("drive", "kitti00");
    private static final Trial DRIVE_04 = new Trial("drive", "kitti04");
    private static final Trial KITTI_00 = new Trial("general", "kitti00");
    private static final Trial EUROC = new Trial("general", "euroc-mh05");
    private static final Trial KITCHEN = new Trial("general", "redkitchen");
    private static final Trial RPY = new Trial("general", "tum-rpy");
    private static final Trial CAMPUS = new Trial("general", "campus-loop");
    private static final Trial COURTHOUSE = new Trial("general", "courthouse");
    private static final Trial LUND = new Trial("general", "phone-lund");
    private static final Trial ROOM = new Trial("general", "arkit-room");
    private static final Trial DRONE = new Trial("general", "drone-village");

    private Sweeps() {}

    static Map<String, Sweep> all() {
        Map<String, Sweep> all = new LinkedHashMap<>();
        all.put("seeds", seeds());
        all.put("filmed", filmed());
        all.put("uncalibrated", uncalibrated());
        all.put("altered", altered());
        all.put("learned", learned());
        all.put("xfeat", xfeat());
        all.put("bundles", bundles());
        all.put("departures", departures());
        return all;
    }

    private static Sweep seeds() {
        return new Sweep(
                SEEDS,
                tracked(DRIVE_00)
                        .atMost(ATE_SIM3, 1.25)
                        .atMost(ATE_SE3, 1.3)
                        .atMost(T_REL, 0.93)
                        .atMost(R_REL, 0.32)
                        .everySeedClosesLoop(1550, 220),
                tracked(DRIVE_04).atMost(ATE_SIM3, 0.75).atMost(T_REL, 1.2),
                tracked(KITTI_00).atMost(ATE_SIM3, 1.2).atMost(R_REL, 0.32).everySeedClosesLoop(1550, 220),
                tracked(EUROC).atMost(ATE_SIM3, 0.043),
                tracked(KITCHEN).atMost(ATE_SIM3, 0.054),
                tracked(RPY).atMost(ATE_SIM3, 0.02).atMost(ROT_RMSE, 1.45),
                tracked(new Trial("drive", "kitti00", Alteration.NONE, true))
                        .atMost(ATE_SIM3, 3.8)
                        .atMost(T_REL, 1.15));
    }

    private static Sweep filmed() {
        return new Sweep(
                SEEDS,
                tracked(CAMPUS).longestStep(1.7).everySeedClosesLoop(450, 50),
                tracked(COURTHOUSE).atMost(ATE_SIM3, 0.03),
                tracked(LUND).longestStep(2.25),
                tracked(ROOM)
                        .atMost(ATE_SIM3, 0.057)
                        .atMost(ROT_RMSE, 2.5)
                        .everySeedClosesLoop(1740, 200)
                        .everySeed("have every frame in one map", run -> run.coverage() == 1)
                        .everySeed(
                                "have an ate_sim3 under 0.1",
                                run -> run.figures().get(ATE_SIM3) < 0.1),
                tracked(DRONE).atMost(ATE_SIM3, 0.51),
                tracked(KITTI_00.with(Alteration.every(4)))
                        .atMost(ATE_SIM3, 1.35)
                        .everySeedClosesLoop(1550 / 4, 220 / 4),
                tracked(KITCHEN.with(Alteration.every(15))).atMost(ATE_SIM3, 0.055));
    }

    /** Straight travel and a view straight down do not show the focal length, so it has no bound there. */
    private static Sweep uncalibrated() {
        return new Sweep(
                SEEDS,
                hidden(DRIVE_00)
                        .focal(718.856, MAX_FOCAL_ERROR_PERCENT)
                        .atMost(ATE_SIM3, 1.5)
                        .atMost(T_REL, 1.27),
                hidden(DRIVE_04).focal(707.09, Double.POSITIVE_INFINITY).atMost(ATE_SIM3, 0.6),
                hidden(EUROC).focal(458.654, MAX_FOCAL_ERROR_PERCENT).atMost(ATE_SIM3, 0.047),
                hidden(KITCHEN).focal(525, MAX_FOCAL_ERROR_PERCENT).atMost(ATE_SIM3, 0.06),
                hidden(RPY)
                        .focal(RPY_FOCAL_PIXELS, 2.8)
                        .atMost(ATE_SIM3, 0.046)
                        .atMost(ROT_RMSE, 2.25)
                        .everySeed(
                                "find the focal length within three sigma",
                                run -> Math.abs(run.focal() / RPY_FOCAL_PIXELS - 1) < 3 * run.focalSigma())
                        .everySeed("give no warning", run -> run.warnings().isEmpty()),
                hidden(CAMPUS).focal(532.266, 6),
                hidden(COURTHOUSE)
                        .coverage(1)
                        .focal(COURTHOUSE_FOCAL_PIXELS, MAX_FOCAL_ERROR_PERCENT)
                        .atMost(ATE_SIM3, 0.028)
                        .everySeed(
                                "find the focal length within " + MAX_FOCAL_ERROR_PERCENT + " %",
                                run -> 100 * Math.abs(run.focal() / COURTHOUSE_FOCAL_PIXELS - 1)
                                        < MAX_FOCAL_ERROR_PERCENT),
                hidden(LUND),
                hidden(ROOM).focal(212.69, MAX_FOCAL_ERROR_PERCENT).atMost(ATE_SIM3, 0.06),
                hidden(DRONE)
                        .coverage(1)
                        .everySeed(
                                "warn that it hardly shows the focal length",
                                run -> run.warnings().toString().contains("hardly shows the focal length")));
    }

    private static Row hidden(Trial trial) {
        return new Row(trial.uncalibrated())
                .coverage(0.99)
                .everySeed("close no loop between two places", run -> run.wrongPlaces() == 0);
    }

    /** For finding what breaks, so it has no bounds. */
    private static Sweep altered() {
        List<Trial> trials = new ArrayList<>();
        for (int first : new int[] {300, 700}) {
            trials.add(KITTI_00.with(Alteration.from(first)));
            trials.add(DRIVE_00.with(Alteration.from(first)));
        }
        trials.add(EUROC.with(Alteration.every(2)));
        trials.add(EUROC.with(Alteration.every(10)));
        trials.add(RPY.with(Alteration.every(5)));
        trials.add(ROOM.with(Alteration.every(3)));
        for (Trial trial :
                List.of(CAMPUS, COURTHOUSE, LUND, ROOM, KITTI_00.with(Alteration.every(4)), EUROC, KITCHEN)) {
            trials.add(trial.with(trial.change().backwards()));
        }
        trials.add(CAMPUS.with(Alteration.HALF_SIZE));
        trials.add(DRONE.with(Alteration.HALF_SIZE));
        for (Alteration change : List.of(Alteration.HALF_SIZE, Alteration.MIRRORED)) {
            for (Trial trial : List.of(DRIVE_00, DRIVE_04, EUROC, KITCHEN, RPY)) {
                trials.add(trial.with(change));
            }
        }
        return new Sweep(1, trials.stream().map(Row::new).toList());
    }

    private static Sweep learned() {
        return new Sweep(
                SEEDS,
                row("learned", "campus-loop").longestStep(1.9),
                row("learned", "courthouse").atMost(ATE_SIM3, 0.033),
                row("learned", "phone-lund").longestStep(2.1),
                row("learned", "arkit-room").atMost(ATE_SIM3, 0.05),
                row("learned", "euroc-mh05").atMost(ATE_SIM3, 0.047));
    }

    private static Sweep xfeat() {
        return new Sweep(
                1,
                row("lim detector=xfeat descriptor=xfeat", "kitti04").atMost(ATE_SIM3, 0.5),
                row("tardif detector=xfeat descriptor=xfeat", "kitti04").atMost(ATE_SIM3, 6));
    }

    private static Sweep bundles() {
        return new Sweep(
                1,
                row("lim", "kitti00").atMost(ATE_SIM3, 1.6).everySeedClosesLoop(1550, 220),
                row("song", "kitti00").atMost(ATE_SIM3, 4.5).atMost(T_REL, 1.3).atMost(R_REL, 0.4),
                row("rittums", "kitti00")
                        .atMost(ATE_SIM3, 12.87)
                        .atMost(R_REL, 0.6)
                        .everySeedClosesLoop(1550, 220),
                row("rittums loopCloser=pose-graph", "kitti00").atMost(ATE_SIM3, 2.1),
                row("examples/lim-metric.json", "kitti00")
                        .atMost(ATE_SIM3, 1.27)
                        .atMost(T_REL, 1)
                        .everySeedClosesLoop(1550, 220),
                row("examples/song-loops.json", "kitti00")
                        .atMost(ATE_SIM3, 1.3)
                        .atMost(T_REL, 1)
                        .everySeedClosesLoop(1550, 220),
                row("general", "kitti04").atMost(ATE_SIM3, 1.3),
                row("lim", "kitti04").atMost(ATE_SIM3, 0.8),
                row("song", "kitti04").atMost(ATE_SIM3, 0.35).atMost(T_REL, 0.7),
                row("rittums", "kitti04").atMost(ATE_SIM3, 1.35),
                row("rittums detector=surf descriptor=surf", "kitti04").atMost(ATE_SIM3, 1.4),
                row("tardif", "kitti04").atMost(ATE_SIM3, 1.25),
                row("lim", "euroc-mh05").atMost(ATE_SIM3, 0.05),
                row("rittums", "tum-rpy").atMost(ROT_RMSE, 6.2),
                row("tardif", "paris-rig").atMost(ATE_SIM3, 0.75));
    }

    /** Each bundle as it is, which {@link #bundles} bounds, and then with one option changed. */
    private static Sweep departures() {
        List<Row> rows = new ArrayList<>();
        for (String pipeline : List.of(
                "song",
                "song scaleCorrector.drift=1",
                "song scaleCorrector.smooth=true",
                "song tracker.epipolarRadius=10",
                "song detector.levels=1",
                "song descriptor.oriented=true",
                "song tracker.stableKeyframes=1",
                "song tracker.motionAsHypothesis=false",
                "tardif",
                "tardif tracker.motionAsHypothesis=false",
                "tardif tracker.reach=0")) {
            rows.add(new Row(new Trial(pipeline, "kitti04")));
        }
        for (String pipeline : List.of(
                "rittums",
                "rittums tracker.retryRotation=true",
                "rittums mapper.worstOutliers=3",
                "rittums tracker.retryRotation=true mapper.worstOutliers=3")) {
            rows.add(new Row(new Trial(pipeline, "tum-rpy")));
        }
        return new Sweep(1, rows);
    }

    private static Row row(String pipeline, String recording) {
        return tracked(new Trial(pipeline, recording));
    }
}
