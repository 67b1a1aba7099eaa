using BioTrack.Cli;
using BioTrack.HostLink.Sharing;

EarlyStop.SendIfAsked(args);
return await App.RunAsync(args);
