//! One sync from start to end: read the server, wait for the lock, plan, and carry the plan out.

use std::path::Path;

use super::connection::client::Client;
use super::connection::server_lock;
use super::execution::deploy;
use super::manifest::ServerManifest;
use super::manifest_file::{self, LoadedManifest, ManifestSource};
use super::planning::plan::Plan;
use super::planning::{existing, survey, verify};
use super::transport::remote::{Fault, FaultCause, ListedFile};
use super::{Options, Summary, guards, names};
use crate::output::manifest::Manifest;
use crate::support::diagnostic::Diagnostic;

const BYTES_PER_KIB: u64 = 1024;

pub struct Job<'a, 'host> {
    pub site_dir: &'a Path,
    pub site: &'a Manifest,
    /// The config's name for the site, if it has one.
    pub site_name: Option<&'a str>,
    pub options: &'a Options,
    pub client: &'a Client<'host>,
}

/// A plan, and the manifest that it starts from.
struct Planned {
    plan: Plan,
    manifest: ServerManifest,
    source: ManifestSource,
    /// Whether the server's manifest has to be written even if no file is uploaded.
    needs_saving: bool,
}

impl Job<'_, '_> {
    pub fn run(&self) -> Result<Summary, Fault> {
        let loaded = manifest_file::load(self.client)?;
        if self.options.dry_run {
            return self.dry_run(loaded);
        }
        // A sync that is refused or has nothing to do leaves the server untouched, without even a
        // lock.
        self.check_guards(&loaded.manifest)?;
        if self.is_up_to_date(&loaded)? {
            return Ok(Summary::default());
        }
        self.client.while_locked(self.site_dir, || self.sync())
    }

    fn dry_run(&self, loaded: LoadedManifest) -> Result<Summary, Fault> {
        let verdict = self.check_guards(&loaded.manifest);
        self.warn_of_damage(&loaded);
        let Planned { plan, .. } = self.plan(loaded)?;
        self.warn_of_kept_files(&plan);
        for line in plan.lines() {
            self.client.console.print(&line);
        }
        verdict?;
        Ok(Summary::of(&plan, self.options))
    }

    fn is_up_to_date(&self, loaded: &LoadedManifest) -> Result<bool, Fault> {
        if self.options.all
            || self.options.verify
            || server_lock::was_left_open(self.site_dir)
            || !self.lists_the_site(loaded)
        {
            return Ok(false);
        }
        let top = self.list_top()?;
        let has_leftovers = top
            .iter()
            .any(|listed| listed.name == names::LOCK || names::is_temporary(&listed.name));
        Ok(!has_leftovers
            && !verify::is_something_gone(&loaded.manifest, self.site, &top, self.client)?)
    }

    /// Whether the server's manifest is in its place, and lists just the files of the site as
    /// stored.
    fn lists_the_site(&self, loaded: &LoadedManifest) -> bool {
        let LoadedManifest {
            manifest, source, ..
        } = loaded;
        let files = self.site.files.len();
        *source == ManifestSource::Usual
            && manifest.files.len() == files
            && manifest.unchanged(self.site).len() == files
    }

    /// The part that needs the lock. The manifest is read again, since another sync may have come
    /// first.
    fn sync(&self) -> Result<Summary, Fault> {
        let loaded = manifest_file::load(self.client)?;
        self.check_guards(&loaded.manifest)?;
        self.warn_of_damage(&loaded);
        let planned = self.plan(loaded)?;
        self.warn_of_kept_files(&planned.plan);

        let mut outcome = self.carry_out(&planned);
        let is_full = outcome.as_ref().is_err_and(Fault::is_lack_of_room);
        if is_full && planned.plan.deletions().next().is_some() {
            self.client.pool.resume();
            self.client
                .pool
                .note("the server is full, so the deletions come first".to_owned());
            deploy::free_space(&planned.plan, self.client)?;
            let rest = self.plan(manifest_file::load(self.client)?)?;
            outcome = self.carry_out(&rest);
        }
        match outcome {
            Ok(()) => Ok(Summary::of(&planned.plan, self.options)),
            Err(fault) if fault.is_lack_of_room() => Err(with_room_needed(&fault, planned)),
            Err(fault) if fault.cause == FaultCause::Refused && self.has_nothing_on_server() => {
                Err(with_hint_on_folder(&fault))
            }
            Err(fault) => Err(fault),
        }
    }

    /// Whether not even the lock could be put in the site's folder.
    fn has_nothing_on_server(&self) -> bool {
        self.list_top().is_ok_and(|top| top.is_empty())
    }

    fn plan(&self, loaded: LoadedManifest) -> Result<Planned, Fault> {
        let was_up_to_date = self.lists_the_site(&loaded);
        let LoadedManifest {
            mut manifest,
            source,
            ..
        } = loaded;
        let top = self.list_top()?;
        let is_in_doubt = self.options.verify || source == ManifestSource::SetAside;
        if self.options.all {
            verify::doubt_all(&mut manifest, self.site);
        } else if is_in_doubt || verify::is_something_gone(&manifest, self.site, &top, self.client)?
        {
            verify::every_size(&mut manifest, self.site, self.client)?;
        }
        let mut findings = survey::survey(&mut manifest, self.site, top, self.client)?;
        if self.options.all {
            // The survey may have found files that are as they should be.
            verify::doubt_all(&mut manifest, self.site);
        }
        // The only copy of the manifest is no stray.
        findings.stray_files.remove(&source.file_name());
        let plan = Plan::new(&manifest, self.site, findings);
        Ok(Planned {
            plan,
            manifest,
            source,
            needs_saving: !was_up_to_date,
        })
    }

    fn carry_out(&self, planned: &Planned) -> Result<(), Fault> {
        let Planned {
            plan,
            manifest,
            source,
            needs_saving,
        } = planned;
        if *source == ManifestSource::Next {
            manifest_file::finish_save(self.client)?;
        }
        let has_strays = !plan.stray_files.is_empty() || !plan.stray_folders.is_empty();
        if *needs_saving || has_strays || plan.uploads().next().is_some() {
            deploy::carry_out(plan, manifest.clone(), self.site_dir, self.client)?;
        }
        if *source == ManifestSource::SetAside {
            let aside = source.file_name();
            self.client
                .attempt(&format!("delete {aside}"), |remote| remote.delete(&aside))?;
        }
        Ok(())
    }

    fn list_top(&self) -> Result<Vec<ListedFile>, Fault> {
        self.client
            .attempt("list the site's folder", |remote| remote.list(""))
    }

    fn check_guards(&self, manifest: &ServerManifest) -> Result<(), Fault> {
        if self.options.allow_mass_delete {
            return Ok(());
        }
        guards::refuse_other_site(
            manifest,
            self.site,
            self.site_dir,
            self.site_name,
            self.client,
        )?;
        guards::refuse_mass_delete(manifest, self.site)
    }

    fn warn_of_damage(&self, loaded: &LoadedManifest) {
        if let Some(damage) = &loaded.damage {
            let message = format!(
                "{} on the server: {damage}, so every file is compared and none is deleted",
                names::MANIFEST
            );
            self.client.console.report(&Diagnostic::warning(message));
        }
    }

    /// This comes before the files are moved, so that the user hears of it even if the run is
    /// killed.
    fn warn_of_kept_files(&self, plan: &Plan) {
        if !plan.kept.is_empty() {
            self.client
                .console
                .advise(&Diagnostic::warning(existing::warning(&plan.kept)));
        }
    }
}

/// The usual cause is a folder that was meant to start where the login lands.
fn with_hint_on_folder(fault: &Fault) -> Fault {
    let hint = "check the site's folder: `/www` starts at the server's root, and `/~/www` where the login lands";
    Fault::new(fault.cause, format!("{fault}; {hint}"))
}

/// Adds to `fault` the room that is sure to be enough: that of every upload, and of a second
/// manifest.
fn with_room_needed(fault: &Fault, planned: Planned) -> Fault {
    let Planned {
        plan, mut manifest, ..
    } = planned;
    for put in plan.uploads() {
        manifest.announce(&put.path, put.digest);
    }
    let bytes = plan
        .bytes_to_upload()
        .saturating_add(manifest.to_text().len() as u64);
    let kib = bytes.div_ceil(BYTES_PER_KIB);
    Fault::new(
        FaultCause::Full,
        format!("{fault}; this sync needs up to {kib} KiB of free space on the server"),
    )
}
