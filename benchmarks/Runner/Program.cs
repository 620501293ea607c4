using SignFull.Benchmarks;

// Usage: SignFull.Benchmarks NAME [ARGUMENT...], where NAME is a class name less "Benchmark".
var benchmarks = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .ToDictionary(type => type.Name[..^"Benchmark".Length], StringComparer.OrdinalIgnoreCase);
if (args.Length == 0 || !benchmarks.TryGetValue(args[0], out Type? chosen))
{
    Console.Error.WriteLine($"Name a benchmark: {string.Join(", ", benchmarks.Keys.Order())}.");
    return 2;
}

((IBenchmark)Activator.CreateInstance(chosen)!).Run(args[1..]);
return 0;
