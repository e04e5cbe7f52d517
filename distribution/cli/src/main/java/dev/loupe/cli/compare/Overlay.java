package dev.loupe.cli.compare;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.Level;
import dev.loupe.cli.eval.GroundTruth;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import java.util.List;
import java.util.Optional;

/** The trajectories of one input from above, each fitted by a similarity to the truth, or else to the first of them. */
final class Overlay {
    private static final int MAX_POINTS = 1500;

    private Overlay() {}

    static ObjectNode of(String input, List<Trial> runs) {
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("input", InputFormat.nameOf(input));
        ArrayNode paths = json.putArray("paths");
        Optional<GroundTruth> truth = Trial.truthIn(runs.get(0).options())
                .map(file -> GroundTruth.read(file, notice -> {}))
                .or(() -> GroundTruth.beside(input, notice -> {}));
        Trajectory reference = null;
        for (Trial run : runs) {
            try {
                Trajectory own = Trajectory.read(run.folder().resolve("trajectory.tum"));
                if (reference == null) {
                    Optional<Trajectory> real = truth.map(
                                    known -> known.onClockOf(own, notice -> {}).during(own))
                            .filter(part -> part.poses().size() >= 3);
                    reference = real.orElse(own);
                    json.put("scored", real.isPresent());
                    real.ifPresent(known ->
                            add(paths.addObject().put("variant", "ground truth"), known, Similarity.IDENTITY, known));
                }
                Similarity fit = Score.alignment(reference, own, true);
                ObjectNode path = paths.addObject()
                        .put("variant", run.variant().toString())
                        .put("seed", run.seed());
                add(path, own, fit, reference);
                addErrors(path.putArray("errors"), own, fit, reference);
            } catch (InputException tooShort) {
                json.withArray("left").add(run.label());
            }
        }
        return json;
    }

    private static void add(ObjectNode json, Trajectory path, Similarity fit, Trajectory reference) {
        Rotation level = Level.fromWorld(reference.poses());
        ArrayNode points = json.putArray("points");
        int count = path.poses().size();
        for (int i = 0; i < count; i += 1 + count / MAX_POINTS) {
            Vec3 point = level.apply(fit.apply(path.poses().get(i).translation()));
            if (point.isFinite()) {
                points.addArray().add((float) point.x()).add((float) -point.z());
            }
        }
    }

    /** Each is a time and a distance. */
    private static void addErrors(ArrayNode errors, Trajectory path, Similarity fit, Trajectory reference) {
        int[] partners = path.partnersOf(reference);
        for (int i = 0; i < partners.length; i += 1 + partners.length / MAX_POINTS) {
            if (partners[i] >= 0) {
                Vec3 place = fit.apply(path.poses().get(partners[i]).translation());
                errors.addArray()
                        .add(reference.times().get(i) - reference.times().get(0))
                        .add((float) place.distanceTo(reference.poses().get(i).translation()));
            }
        }
    }
}
