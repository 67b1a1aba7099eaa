using BioTrack.Cli;

return await App.RunAsync(args);
