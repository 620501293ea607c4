BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'The module' {
    It 'has the public surface that docs/public-surface.txt lists' {
        $listed = Get-Content "$Root/docs/public-surface.txt"
        $changes = Compare-Object $listed (& "$Root/build/Get-Surface.ps1") -CaseSensitive -SyncWindow 20
        $changes.ForEach({ "$($_.SideIndicator) $($_.InputObject)" }) | Should -BeNullOrEmpty -Because './build.ps1 Surface lists what was added'
    }

    It 'exports every cmdlet that it holds' {
        $held = [SignFull.Sketch].Assembly.GetExportedTypes().GetCustomAttributes([Management.Automation.CmdletAttribute], $false).ForEach({ "$($_.VerbName)-$($_.NounName)" })
        (Import-PowerShellDataFile $Manifest).CmdletsToExport | Should -Be ($held | Sort-Object)
    }

    It 'has the version of its assemblies' {
        "$((Get-Module SignFull).Version)" | Should -Be ([SignFull.Sketch].Assembly.GetName().Version.ToString(3))
    }

    It 'survives Import-Module -Force and Remove-Module, with its objects' {
        $matrix = New-ProjectionMatrix
        $before = 'pear' | ConvertTo-SignSketch -Matrix $matrix
        Import-Module $Manifest -Force
        Remove-Module SignFull
        Import-Module $Manifest
        ('pear' | ConvertTo-SignSketch -Matrix $matrix).Code | Should -BeExactly $before.Code
    }

    It 'works in parallel runspaces' {
        $file = "$Root/examples/data/customers.csv"
        $expected = (Find-NearDuplicate $file).RowId -join ' '
        $answers = 1..4 | ForEach-Object -Parallel { Import-Module $using:Manifest; (Find-NearDuplicate $using:file).RowId -join ' ' }
        $answers | Should -Be (@($expected) * 4)
    }
}

Describe 'Beside a module that carries other versions of its libraries' {
    BeforeAll {
        # Assemblies with our libraries' names and none of their types: if we bind to one, the job fails.
        $other = New-Item "$TestDrive/Other" -ItemType Directory
        $versions = @{ 'MathNet.Numerics' = '99.0'; 'Microsoft.Data.Sqlite' = '1.0'; 'Sep' = '99.0'; 'System.IO.Hashing' = '99.0'; 'System.Numerics.Tensors' = '1.0' }
        foreach ($name in $versions.Keys) {
            $builder = [Reflection.Emit.PersistedAssemblyBuilder]::new([Reflection.AssemblyName] "$name, Version=$($versions[$name]).0.0", [object].Assembly)
            $null = $builder.DefineDynamicModule($name).DefineType("Other.$($name -replace '\.')", 'Public').CreateType()
            $builder.Save("$other/$name.dll")
        }
        New-ModuleManifest "$other/Other.psd1" -RequiredAssemblies $versions.Keys.ForEach({ "$_.dll" })

        Set-Content "$TestDrive/job.ps1" {
            param($Order, $Manifest, $Other, $File, $Store)
            $ErrorActionPreference = 'Stop'
            if ($Order -eq 'after') { Import-Module $Other }
            Import-Module $Manifest
            @(Find-NearDuplicate $File -Store $Store -Return All).Count
            [Math]::Round((Get-EstimatorVariance -Similarity 0 -ProjectionCount 1 -Coding LloydMax -Bits 2 -Estimator Mle).VarianceFactor * 1000)
            Import-Module $Other
            [Other.MathNetNumerics].Assembly.GetName().Version.Major
            @(Find-NearDuplicate $File -Store $Store -Return All).Count
        }
    }

    It 'imports and works <_> it' -ForEach 'before', 'after' {
        Invoke-Pwsh -File "$TestDrive/job.ps1" $_ $Manifest "$other/Other.psd1" "$Root/examples/data/customers.csv" "$TestDrive/$_.signfull" | Should -Be 300, 1133, 99, 300
    }
}
