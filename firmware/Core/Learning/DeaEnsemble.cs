using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Learning;

/// <summary>
/// Chooses a policy for a lost target and learns from the outcome: Baum 2013's decision with expert advice (DEA) under
/// weighted temporal mappings (WTM). Each run of losses fills one advisors' matrix, and all the advisors vote. When
/// every matrix is in use the least trusted gives way, which bounds both memory and time. docs/learning.md gives the
/// departures from the paper.
/// </summary>
internal sealed class DeaEnsemble
{
    /// <summary>Speed, resemblance and heading each run from 0 to this.</summary>
    public const int MaxFeature = 99;

    /// <summary>The heading of a target that crosses the line of sight. 0 is straight away from the robot.</summary>
    public const int Crossing = 50;

    public const int MostMatrices = 4, MostWindow = 12;

    /// <summary>Caps a matrix's vote, so that a few failures outweigh a long record once the world changes.</summary>
    public const int MostVote = 4 * Weight.One;

    /// <summary>The best policy all round, which a robot takes until its advisors outvote it.</summary>
    public const Policy DefaultPolicy = Policy.LastSeen;

    /// <summary>The default policy's own say: more than one advisor's, so that one odd loss changes nothing.</summary>
    private const float DefaultSay = 1.5f;

    /// <summary>The first <see cref="Count"/> are in use, oldest first. Only the newest gains rows.</summary>
    public readonly AdvisorMatrix[] Matrices = new AdvisorMatrix[MostMatrices];

    private readonly int[] _settings;
    private readonly float[] _tally = new float[(int)Policy.Wait + 1];
    private int _speed, _resemblance, _heading;
    private Policy _pending;

    public DeaEnsemble(RobotSettings settings)
    {
        _settings = settings.Values;
        for (int index = 0; index < MostMatrices; index++) Matrices[index] = new AdvisorMatrix();
    }

    public int Count { get; private set; }

    /// <summary>Changes whenever what is learned changes, so that storage knows when to save.</summary>
    public int Revision { get; private set; }

    /// <summary>Chooses a policy for a target that vanished so. A decision still pending is dropped unjudged.</summary>
    /// <remarks>Each feature is held to 0..<see cref="MaxFeature"/>.</remarks>
    public Policy Decide(int speed, int resemblance, int heading)
    {
        _speed = Limit(speed);
        _resemblance = Limit(resemblance);
        _heading = Limit(heading);
        float[] tally = _tally;
        for (int policy = 0; policy < tally.Length; policy++) tally[policy] = 0;
        tally[(int)DefaultPolicy] = DefaultSay;
        for (int index = 0; index < Count; index++) Matrices[index].Advise(_speed, _resemblance, _heading, tally);

        _pending = DefaultPolicy;
        for (int policy = 1; policy < tally.Length; policy++)
        {
            if (tally[policy] > tally[(int)_pending]) _pending = (Policy)policy;
        }

        return _pending;
    }

    /// <summary>
    /// Judges the pending decision, and adds an advisor for the policy that was right. A right decision counts for more
    /// the sooner it found the target, and a wrong one the more time it lost.
    /// </summary>
    /// <param name="right">The policy that suits what the target did. Search, if that is not known.</param>
    /// <param name="lateness">The time until it was found, as a fraction of the time allowed.</param>
    public void Learn(Policy right, float lateness)
    {
        if (_pending == Policy.None) return;

        // Not knowing where the target went says nothing of who was right.
        for (int index = 0; index < Count && right != Policy.Search; index++)
            Matrices[index].Judge(right, Factor(Setting.DeaAlphaPercent), Factor(Setting.DeaPsiPercent));

        float weight = right == Policy.Search ? Factor(Setting.DeaEpsilonPercent)
            : right == _pending ? Factor(Setting.DeaBetaPercent) * (2 - lateness) / 2
            : Factor(Setting.DeaDeltaPercent) * (1 + lateness) / 2;
        if (!NewestCanLearn()) BeginMatrix();
        AdvisorMatrix newest = Matrices[Count - 1];
        newest.Add(_speed, _resemblance, _heading, right, Weight.Scale(Weight.One, weight));
        newest.Losses++;
        Changed();
    }

    /// <summary>Drops the pending decision unjudged, as when the robot is stopped in mid-recovery.</summary>
    public void Abandon() => _pending = Policy.None;

    /// <summary>Forgets everything that was learned.</summary>
    public void Clear()
    {
        Count = 0;
        Changed();
    }

    /// <summary>Writes what is learned and returns its length, up to <see cref="AdvisorFormat.MaxBytes"/>.</summary>
    public int Export(byte[] buffer, int offset) => AdvisorFormat.Write(Matrices, Count, buffer, offset);

    /// <summary>Replaces all that is learned by an export. One that is damaged or too large changes nothing.</summary>
    public bool Import(byte[] buffer, int offset, int length)
    {
        if (!AdvisorFormat.IsValid(buffer, offset, length)) return false;
        Count = AdvisorFormat.Read(buffer, offset, Matrices);
        Changed();
        return true;
    }

    private static int Limit(int feature) => feature < 0 ? 0 : feature > MaxFeature ? MaxFeature : feature;

    private float Factor(int setting) => _settings[setting] / 100f;

    private bool NewestCanLearn()
    {
        if (Count == 0) return false;
        AdvisorMatrix newest = Matrices[Count - 1];
        return newest.Losses < _settings[Setting.WtmWindow] && newest.Rows < AdvisorMatrix.MostRows;
    }

    private void BeginMatrix()
    {
        if (Count < MostMatrices) Count++;
        else MoveLeastTrustedToEnd();
        Matrices[Count - 1].Clear();
    }

    /// <summary>Spares the newest matrix, which has had no time to earn its vote.</summary>
    private void MoveLeastTrustedToEnd()
    {
        const int Last = MostMatrices - 1;
        AdvisorMatrix[] matrices = Matrices;
        int weakest = 0;
        for (int index = 1; index < Last; index++)
        {
            if (matrices[index].Vote < matrices[weakest].Vote) weakest = index;
        }

        AdvisorMatrix retired = matrices[weakest];
        for (int index = weakest; index < Last; index++) matrices[index] = matrices[index + 1];
        matrices[Last] = retired;
    }

    private void Changed()
    {
        _pending = Policy.None;
        Revision++;
    }
}
