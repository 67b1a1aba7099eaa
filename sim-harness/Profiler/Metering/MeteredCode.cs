using System.Reflection;
using System.Runtime.Loader;
using Mono.Cecil;

namespace BioTrack.Profiler.Metering;

/// <summary>Instrumented copies of assemblies, loaded beside the plain ones.</summary>
internal sealed class MeteredCode
{
    private static readonly Lazy<MeteredCode> LazyFirmware = new(() => new MeteredCode(
        [NanoBuild.Dll(NanoBuild.Core), NanoBuild.Dll(NanoBuild.Player)], _ => true));

    /// <param name="images">The .dll files, each after those that it refers to.</param>
    /// <param name="isMetered">Chooses the classes to instrument.</param>
    public MeteredCode(byte[][] images, Func<TypeDefinition, bool> isMetered)
    {
        using var resolver = new Resolver();
        resolver.Read(NanoBuild.Dll(NanoBuild.Library));
        ModuleDefinition[] modules = [.. images.Select(resolver.Read)];
        MethodDefinition[] methods = [.. modules.SelectMany(module => module.GetTypes()).Where(isMetered)
            .SelectMany(type => type.Methods).Where(method => method.HasBody)];
        Methods = [.. methods.Select(method => $"{method.DeclaringType.Name}.{method.Name}")];
        Instrumenter.Rewrite(methods);

        var context = new AssemblyLoadContext("metered");
        Assemblies = [.. modules.Select(module => context.LoadFromStream(ForDesktop(module)))];
    }

    /// <summary>The board's build of the core and of the player.</summary>
    public static MeteredCode Firmware => LazyFirmware.Value;

    private Assembly[] Assemblies { get; }

    /// <summary>Their names, in the order of a <see cref="TickCost"/>'s counters.</summary>
    public string[] Methods { get; }

    /// <summary>The instrumented copy of a class.</summary>
    public Type CopyOf(Type type) => Assemblies.Select(copy => copy.GetType(type.FullName!)).OfType<Type>().First();

    // Desktop .NET has an mscorlib too, which forwards each type to where it now lives.
    private static MemoryStream ForDesktop(ModuleDefinition module)
    {
        AssemblyName desktop = Assembly.Load(NanoBuild.Library).GetName();
        foreach (AssemblyNameReference library in module.AssemblyReferences.Where(r => r.Name == NanoBuild.Library))
            (library.Version, library.PublicKeyToken) = (desktop.Version, desktop.GetPublicKeyToken());
        var image = new MemoryStream();
        module.Write(image);
        image.Position = 0;
        return image;
    }

    private sealed class Resolver : BaseAssemblyResolver
    {
        private readonly Dictionary<string, AssemblyDefinition> _known = [];

        public ModuleDefinition Read(byte[] image)
        {
            var assembly = AssemblyDefinition.ReadAssembly(
                new MemoryStream(image), new ReaderParameters { AssemblyResolver = this });
            _known[assembly.Name.Name] = assembly;
            return assembly.MainModule;
        }

        public override AssemblyDefinition Resolve(AssemblyNameReference name) =>
            _known.GetValueOrDefault(name.Name) ?? (_known[name.Name] = base.Resolve(name));
    }
}
