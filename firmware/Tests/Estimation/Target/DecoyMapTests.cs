using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Estimation.Target;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Estimation.Target;

public class DecoyMapTests
{
    private readonly TestSetup _setup = new();
    private readonly VisionPrior _prior = new();
    private readonly DecoyMap _decoys;

    public DecoyMapTests() => _decoys = new DecoyMap(_setup.Camera, new CameraPose());

    [Fact]
    public void A_look_alike_is_known_by_its_place()
    {
        Note(1, 0.2f);
        Note(1.05f, 0.22f);

        Assert.Equal(1, _decoys.Count);
        Assert.Equal(-1, _decoys.Find(TestSetup.SightingAt(1, -0.3f)));
        Assert.Equal(-1, _decoys.Find(TestSetup.SightingAt(2.5f, 0.5f)));
    }

    [Fact]
    public void It_is_masked_then_only_known_then_forgotten()
    {
        Sighting decoy = Note(1, 0.2f);
        Pass(100);
        Assert.Equal(1, _prior.Masks);
        Assert.Equal(_setup.Camera.ColumnOf(1, 0.2f), _prior.MaskColumns[0], 0.5f);

        Pass(5000);
        Assert.Equal((0, 0), (_prior.Masks, _decoys.Find(decoy)));

        Pass(120_000);
        Assert.Equal(-1, _decoys.Find(decoy));
    }

    [Fact]
    public void Neither_the_wanted_one_nor_one_behind_is_masked()
    {
        Sighting wanted = Note(1, 0.2f);
        Note(-1, 0);
        Pass(100, _decoys.Find(wanted));

        Assert.Equal(0, _prior.Masks);
    }

    [Fact]
    public void One_too_many_replaces_the_oldest()
    {
        List<Sighting> decoys = [];
        for (int index = 0; index <= VisionPrior.MostMasks; index++)
        {
            decoys.Add(Note(2.5f, (0.5f * index) - 1));
            Pass(100);
        }

        Assert.Equal(decoys[1..], decoys.Where(decoy => _decoys.Find(decoy) >= 0));
    }

    [Fact]
    public void The_best_has_moved_or_else_resembles_the_target_most_and_was_not_visited()
    {
        var target = new TargetState();
        (float Y, bool Moved) Best()
        {
            _decoys.Describe(target, false);
            return (target.StillY, target.StillHasMoved);
        }

        Note(1, -0.5f, 60);
        Note(1, 0, 95);
        Assert.Equal((0, false), Best());

        Note(1, 0.5f, 55, moved: true);
        Assert.Equal((0.5f, true), Best());

        Note(1, 0.5f, 55, visited: true);
        Assert.Equal((0, false), Best());
    }

    private Sighting Note(float x, float y, int resemblance = 90, bool moved = false, bool visited = false)
    {
        Sighting sighting = TestSetup.SightingAt(x, y, resemblance);
        _decoys.Note(sighting, moved, visited);
        return sighting;
    }

    private void Pass(int elapsedMs, int unmasked = -1)
    {
        _prior.ElapsedMs = elapsedMs;
        _decoys.Predict(_prior, unmasked);
    }
}
