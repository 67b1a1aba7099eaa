using System;
using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Learning;
using BioTrack.Core.Link;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Link.Services;
using BioTrack.Core.Safety;
using BioTrack.Core.Settings;

namespace BioTrack.Esp32.Storage;

/// <summary>
/// The settings, each as four bytes in the order of their numbers, and the advisors as the ensemble exports them. They
/// are two records, so that keeping what a run has taught does not also keep a setting that was only being tried.
/// </summary>
internal sealed class Store(IChecksum checksum) : IStore
{
    private const int RecordAt = SlotPair.HeaderBytes;

    private readonly SlotPair _settings = new(@"I:\settings.a", @"I:\settings.b", checksum);
    private readonly SlotPair _advisors = new(@"I:\advisors.a", @"I:\advisors.b", checksum);
    private int _revisionAtRest;
    private bool _wasArmed;

    /// <summary>A setting that the record lacks, or that this release refuses, keeps its default.</summary>
    public void Load(Robot robot)
    {
        if (_settings.Load() is { } settings)
        {
            for (int setting = 0; setting < (settings.Length - RecordAt) / sizeof(int); setting++)
                robot.Settings.TrySet(setting, BitConverter.ToInt32(settings, RecordAt + setting * sizeof(int)));
        }

        if (_advisors.Load() is { } advisors) robot.Dea.Import(advisors, RecordAt, advisors.Length - RecordAt);
    }

    public bool Save(Robot robot) => Save(robot.Settings) && Save(robot.Dea);

    /// <summary>
    /// Saves the advisors when a run that changed them has ended. Flash stalls the chip, so never before.
    /// </summary>
    public void SaveAdvisorsAfterRun(LinkedRobot link)
    {
        if (link.InLockstep) return;
        DeaEnsemble ensemble = link.Robot.Dea;
        bool ended = _wasArmed;
        _wasArmed = link.Robot.Supervisor.ArmedBy != ArmedBy.Nobody;
        if (_wasArmed) return;
        if (ended && ensemble.Revision != _revisionAtRest) Save(ensemble);
        _revisionAtRest = ensemble.Revision;
    }

    private bool Save(RobotSettings settings)
    {
        byte[] slot = new byte[RecordAt + Setting.Count * sizeof(int)];
        for (int setting = 0; setting < Setting.Count; setting++)
            SlotPair.Put(slot, RecordAt + setting * sizeof(int), settings.Values[setting]);
        return _settings.Save(slot, slot.Length - RecordAt);
    }

    private bool Save(DeaEnsemble ensemble)
    {
        byte[] slot = new byte[RecordAt + AdvisorFormat.MaxBytes];
        return _advisors.Save(slot, ensemble.Export(slot, RecordAt));
    }
}
