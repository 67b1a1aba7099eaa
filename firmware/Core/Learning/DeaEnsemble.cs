using BioTrack.Core.Common;

namespace BioTrack.Core.Learning;

/// <summary>
/// Chooses a policy for a lost target and learns from the outcome: Baum 2013's decision with expert advice (DEA)
/// under weighted temporal mappings (WTM). Each run of targets fills one advisors' matrix, and the matrices vote.
/// When all are in use the least trusted matrix gives way, which bounds both memory and time.
/// An ensemble of one matrix is plain DEA for as long as its segment lasts.
/// </summary>
internal sealed class DeaEnsemble
{
    /// <summary>Speed, resemblance and heading each run from 0 to this.</summary>
    public const int MaxFeature = 99;

    /// <summary>The heading of a target that crosses the line of sight. 0 is straight away from the robot.</summary>
    public const int Crossing = 50;

    public const int RobotMatrices = 4;
    public const int RobotWindow = 12;

    /// <summary>Caps a matrix's vote, so that a few failures outweigh a long record once the world changes.</summary>
    public const int MostVote = 4 * Weight.One;

    /// <summary>The first <see cref="Count"/> are in use, oldest first. Only the newest gains rows.</summary>
    public readonly AdvisorMatrix[] Matrices;

    private readonly LearningOptions _options;
    private readonly int _segmentTargets;
    private readonly int[] _tally = new int[(int)Policy.Wait + 1];
    private int _speed, _resemblance, _heading;

    /// <summary>An ensemble of the robot's size.</summary>
    public DeaEnsemble(LearningOptions options) : this(options, RobotMatrices, RobotWindow)
    {
    }

    /// <param name="options">Read at each use, so the caller may change them.</param>
    /// <param name="matrixCount">How many matrices are kept.</param>
    /// <param name="segmentTargets">The paper's N: how many targets each matrix learns from.</param>
    public DeaEnsemble(LearningOptions options, int matrixCount, int segmentTargets)
    {
        _options = options;
        _segmentTargets = segmentTargets;
        RowsPerMatrix = segmentTargets * AdvisorMatrix.MostRowsPerTarget;
        Matrices = new AdvisorMatrix[matrixCount];
        for (int index = 0; index < matrixCount; index++) Matrices[index] = new AdvisorMatrix(RowsPerMatrix);
        Clear();
    }

    public LearningOptions Options => _options;

    public int RowsPerMatrix { get; }

    public int Count { get; private set; }

    /// <summary>The decision that awaits its outcome, if any.</summary>
    public Policy Pending { get; private set; }

    /// <summary>Changes whenever what is learned changes, so that storage knows when to save.</summary>
    public int Revision { get; private set; }

    /// <summary>The size of a buffer that holds any <see cref="Export"/>.</summary>
    public int MaxExportBytes => AdvisorFormat.MaxBytes(Matrices.Length, RowsPerMatrix);

    /// <summary>Chooses a policy. Any earlier decision still pending is dropped unjudged.</summary>
    /// <param name="speed">The target's speed as it vanished, held to 0..99.</param>
    /// <param name="resemblance">Its resemblance λ as it vanished, held to 0..99.</param>
    /// <param name="heading">Its heading against the line of sight, held to 0..99.</param>
    public Policy Decide(int speed, int resemblance, int heading = Crossing)
    {
        _speed = Limit(speed);
        _resemblance = Limit(resemblance);
        _heading = Limit(heading);
        int[] tally = _tally;
        for (int policy = 0; policy < tally.Length; policy++) tally[policy] = 0;
        for (int index = 0, count = Count; index < count; index++)
        {
            AdvisorMatrix matrix = Matrices[index];
            tally[(int)matrix.Advise(_speed, _resemblance, _heading)] += matrix.Vote;
        }

        // A tie, or an empty ensemble, goes to the policy that the paper's robot used.
        Policy winner = Policy.Predicted;
        if (tally[(int)Policy.LastSeen] > tally[(int)winner]) winner = Policy.LastSeen;
        if (tally[(int)Policy.Search] > tally[(int)winner]) winner = Policy.Search;
        if (tally[(int)Policy.Wait] > tally[(int)winner]) winner = Policy.Wait;
        Pending = winner;
        return winner;
    }

    /// <summary>Judges the pending decision, a search included, by whether it found the target in time.</summary>
    public void Learn(bool regained)
    {
        Policy tried = Pending;
        if (tried == Policy.None) return;
        if (tried != Policy.Search || _options.JudgesSearch) JudgeVoters(tried, regained);
        if (!NewestCanLearn()) BeginMatrix();
        Matrices[Count - 1].Learn(_speed, _resemblance, _heading, tried, regained, _options);
        Changed();
    }

    /// <summary>Drops the pending decision unjudged, as when the robot is stopped in mid-recovery.</summary>
    public void Abandon() => Pending = Policy.None;

    /// <summary>Forgets everything that was learned.</summary>
    public void Clear()
    {
        Count = 0;
        if (_options.StartsWithPrior)
        {
            BeginMatrix();
            DefaultPolicyPrior.WriteTo(Matrices[0]);
            Matrices[0].Targets = _segmentTargets;
        }

        Changed();
    }

    /// <summary>Writes all that is learned and returns its length, at most <see cref="MaxExportBytes"/>.</summary>
    public int Export(byte[] buffer, int offset) => AdvisorFormat.Write(Matrices, Count, buffer, offset);

    /// <summary>Replaces all that is learned by an export. One that is damaged or too large changes nothing.</summary>
    public bool Import(byte[] buffer, int offset, int length)
    {
        if (!AdvisorFormat.IsValid(buffer, offset, length, Matrices.Length, RowsPerMatrix)) return false;
        Count = AdvisorFormat.Read(buffer, offset, Matrices);
        Changed();
        return true;
    }

    private static int Limit(int feature) => feature < 0 ? 0 : feature > MaxFeature ? MaxFeature : feature;

    /// <summary>A failure says nothing of the untried policies, so their voters keep their weight.</summary>
    private void JudgeVoters(Policy tried, bool regained)
    {
        for (int index = 0; index < Count; index++)
        {
            AdvisorMatrix matrix = Matrices[index];
            bool agreed = matrix.Advice == tried;
            if (!agreed && !regained) continue;
            int vote = Weight.Scale(matrix.Vote, agreed && regained ? _options.Alpha : _options.Psi);
            matrix.Vote = vote > MostVote ? MostVote : vote;
        }
    }

    private bool NewestCanLearn()
    {
        if (Count == 0) return false;
        AdvisorMatrix newest = Matrices[Count - 1];
        return newest.Targets < _segmentTargets && newest.Targets < _options.Window
            && newest.Rows + AdvisorMatrix.MostRowsPerTarget <= RowsPerMatrix;
    }

    private void BeginMatrix()
    {
        if (Count < Matrices.Length) Count++;
        else MoveLeastTrustedToEnd();
        Matrices[Count - 1].Clear();
    }

    /// <summary>Spares the newest matrix, which has had no time to earn its vote.</summary>
    private void MoveLeastTrustedToEnd()
    {
        AdvisorMatrix[] matrices = Matrices;
        int last = matrices.Length - 1, weakest = 0;
        for (int index = 1; index < last; index++)
        {
            if (matrices[index].Vote < matrices[weakest].Vote) weakest = index;
        }

        AdvisorMatrix retired = matrices[weakest];
        for (int index = weakest; index < last; index++) matrices[index] = matrices[index + 1];
        matrices[last] = retired;
    }

    private void Changed()
    {
        Pending = Policy.None;
        Revision++;
    }
}
