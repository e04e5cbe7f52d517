package dev.loupe.ejml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class BlockSystemTest {
    @Property(seed = "1", tries = 40)
    void solvesAsADenseSolverDoes(
            @ForAll long seed,
            @ForAll @IntRange(min = 6, max = 7) int side,
            @ForAll @IntRange(min = 1, max = 25) int count) {
        Random random = new Random(seed);
        Unknowns pattern = new Unknowns(count, node -> false);
        Set<List<Integer>> pairs = new LinkedHashSet<>();
        for (int row = 0; row < count; row++) {
            for (int column : new int[] {row, random.nextInt(row + 1), random.nextInt(row + 1)}) {
                pattern.couple(row, column);
                pairs.add(List.of(row, column));
            }
        }
        BlockSystem system = new BlockSystem(pattern, side);
        SimpleMatrix dense = new SimpleMatrix(side * count, side * count);
        for (List<Integer> pair : pairs) {
            for (int n = 0; n < side * side; n++) {
                int i = side * pair.get(0) + n / side;
                int j = side * pair.get(1) + n % side;
                if (j <= i) {
                    double value = i == j ? 30 : random.nextDouble() - 0.5;
                    system.blocks()[system.offset(pair.get(0), pair.get(1)) + n] = value;
                    dense.set(i, j, value);
                    dense.set(j, i, value);
                }
            }
        }
        Arrays.setAll(system.target(), i -> random.nextGaussian());
        double[] solution = new double[side * count];
        assertThat(system.solve(solution)).isTrue();
        assertThat(solution)
                .containsExactly(dense.solve(new SimpleMatrix(system.target())).getDDRM().data, within(1e-12));
        system.blocks()[system.diagonalAt(solution.length - 1)] = -1;
        assertThat(system.solve(solution)).isFalse();
    }

    /** Its numbers on and below the diagonal are drawn afresh, within a share of what they were. */
    private static SimpleMatrix shake(BlockSystem system, double[] first, double share, Random random) {
        int size = system.target().length;
        SimpleMatrix dense = new SimpleMatrix(size, size);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                double value = first[system.at(i, j)] * (1 + share * random.nextDouble());
                system.blocks()[system.at(i, j)] = value;
                dense.set(i, j, value);
                dense.set(j, i, value);
            }
        }
        return dense;
    }

    @Test
    void aDenseSystemThatHasChangedALittleIsSolvedWithItsOldFactorAndGivesItsOwnVariance() {
        int count = 150;
        Random random = new Random(1);
        Unknowns pattern = new Unknowns(count, node -> false);
        IntStream.range(0, count * count).forEach(n -> pattern.couple(n / count, n % count));
        BlockSystem system = new BlockSystem(pattern, 6);
        double[] first = random.doubles(system.blocks().length, -0.5, 0.5).toArray();
        IntStream.range(0, 6 * count).forEach(i -> first[system.diagonalAt(i)] = 40);
        Arrays.setAll(system.target(), i -> random.nextGaussian());
        double[] solution = new double[6 * count];
        shake(system, first, 0, random);
        system.solve(solution);
        double oldVariance = system.inverseAt(0);

        SimpleMatrix dense = shake(system, first, 0.3, random);
        assertThat(system.solve(solution)).isTrue();
        assertThat(solution)
                .containsExactly(dense.solve(new SimpleMatrix(system.target())).getDDRM().data, within(1e-4));
        assertThat(system.inverseAt(0)).isEqualTo(oldVariance);
        assertThat(system.factorise()).isTrue();
        assertThat(system.inverseAt(0))
                .isCloseTo(
                        dense.solve(SimpleMatrix.identity(6 * count).getColumn(0))
                                .get(0),
                        within(1e-12));
    }
}
