use std::{env, error::Error, fs};

use farris::{Engine, Options};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    if arguments[0] == "render" {
        let engine = Engine::new(&Options::new())?;
        engine.add_files([&arguments[1]])?;
        for format in &arguments[2..] {
            print!("{}", engine.render([format], &Options::new())?[0]);
        }
        return Ok(());
    }
    if arguments[0] == "figures" {
        let engine = Engine::new(&Options::new())?;
        engine.add_files([&arguments[1]])?;
        let estimate = engine.estimate()?;
        for branch in estimate.branches {
            let (taxa, share) = (branch.taxa.concat(), branch.concordance[1]);
            let length = branch.coalescent_length.ok_or("no length")?;
            println!("{taxa} {share:.4} {} {length:.4}", branch.loci);
        }
        for pair in estimate.affinities {
            println!("{} {} {:.4}", pair.a.concat(), pair.b.concat(), pair.excess);
        }
        return Ok(());
    }
    let pairs = arguments[3..]
        .iter()
        .filter_map(|pair| pair.split_once('='));
    let options = pairs.fold(Options::new(), |options, (key, value)| {
        options.set(key, value)
    });
    let mut files: Vec<_> = fs::read_dir(&arguments[0])?
        .flatten()
        .map(|entry| entry.path())
        .collect();
    files.sort();

    let engine = Engine::new(&options)?;
    engine.add_files([&arguments[0]])?;
    println!("{}", engine.estimate()?);

    let engine = Engine::new(&options)?;
    for file in &files {
        let text = format!("\n{}", fs::read_to_string(file)?);
        let records = text
            .split("\n>")
            .filter_map(|record| record.split_once('\n'));
        engine.add(records.map(|(name, row)| (name, row.replace('\n', ""))))?;
    }
    println!("{}", engine.estimate()?);

    let engine = Engine::new(&options)?;
    engine.add_files(&files[files.len() / 2..])?;
    engine.merge(&Engine::load(&arguments[1], &Options::new())?)?;
    engine.save(&arguments[2])?;
    println!("{}", engine.estimate()?);
    Ok(())
}
