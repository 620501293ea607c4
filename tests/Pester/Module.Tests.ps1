BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'The module' {
    It 'keeps its libraries out of the default load context' {
        [Runtime.Loader.AssemblyLoadContext]::Default.Assemblies.GetName().Name | Should -Contain 'SignFull.Cmdlets'
        [Runtime.Loader.AssemblyLoadContext]::Default.Assemblies.GetName().Name | Should -Not -Contain 'SignFull.Core'
    }
}
