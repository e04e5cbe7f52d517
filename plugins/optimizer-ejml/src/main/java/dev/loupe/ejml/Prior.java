package dev.loupe.ejml;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.Intrinsics;
import dev.loupe.api.optimize.PositionPrior;
import java.util.ArrayList;
import java.util.List;

/**
 * A linearised measurement of one camera's pose or of one set of intrinsics, in which no point takes part.
 *
 * @param unknown the block of six that it measures; negative for a fixed camera
 */
record Prior(int unknown, double[] slope, double residual, double weight) {
    /** Those of a problem at an estimate. A set of intrinsics counts as one more camera. */
    static List<Prior> all(BundleProblem problem, int[] unknownOfCamera, Cameras cameras, double[][] intrinsics) {
        List<Prior> priors = new ArrayList<>();
        for (int set = 0; set < intrinsics.length; set++) {
            Intrinsics prior = problem.intrinsics().get(set);
            int unknown = unknownOfCamera[problem.cameraCount() + set];
            for (int term = 0; term < prior.size(); term++) {
                double[] slope = new double[6];
                slope[term] = 1;
                double residual = intrinsics[set][term] - prior.value(term);
                priors.add(new Prior(unknown, slope, residual, Math.pow(prior.sigma(term), -2)));
            }
        }
        for (PositionPrior prior : problem.positionPriors()) {
            // A step turns a camera about its centre, so only its shift counts.
            double[] slope = new double[6];
            cameras.turn(prior.camera(), prior.direction())
                    .times(-1 / prior.sigma())
                    .store(slope, 0);
            double error = prior.error(cameras.poses().get(prior.camera()));
            priors.add(new Prior(unknownOfCamera[prior.camera()], slope, error, 1));
        }
        return priors;
    }

    /** How far a step of all unknowns changes the residual. */
    double change(double[] step) {
        return unknown < 0
                ? 0
                : Vec3.at(slope, 0).dot(Vec3.at(step, 2 * unknown))
                        + Vec3.at(slope, 1).dot(Vec3.at(step, 2 * unknown + 1));
    }
}
