//! The fingerprint of the answer to everything that a page can read.

use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use crate::inputs::classes;
use crate::links::{ClassView, Links, Page};
use crate::model::{ClassId, Fingerprints, Model, Place, ProjectId};
use crate::reads::{Aspect, Question};
use crate::site::views::Views;
use crate::support::hashing;
use crate::support::ids::{Id, IdVec};

pub struct Answers<'a> {
    views: &'a Views<'a>,
    links: &'a Links<'a>,
    model: &'a Model<'a>,
    pub fingerprints: Fingerprints,
    everything: u64,
    by_class: IdVec<ClassId, [OnceLock<u64>; Aspect::ALL.len()]>,
    /// For the questions that many pages ask, and that take long to answer.
    known: Mutex<FxHashMap<Question, u64>>,
}

impl<'a> Answers<'a> {
    /// `everything` is the hash of all inputs, except the libraries' texts.
    pub fn new(views: &'a Views, everything: u64) -> Self {
        let links = views.links();
        let model = links.model;
        let urls_of = |class| {
            let url_in = |view: ClassView| &links.url(view.page(class)).path;
            let views = [ClassView::Source, ClassView::Contract];
            model.is_published(class).then(|| views.map(url_in))
        };
        let fingerprints = Fingerprints::new(model, urls_of);
        let classes = fingerprints.classes().iter();
        Self {
            views,
            links,
            model,
            by_class: classes.map(|_| Default::default()).collect(),
            fingerprints,
            everything: hashing::of((everything, model.library_files_read())),
            known: Mutex::default(),
        }
    }

    pub fn of_class(&self, class: ClassId, aspect: Aspect) -> u64 {
        *self.by_class[class][aspect as usize].get_or_init(|| self.find_of_class(class, aspect))
    }

    fn find_of_class(&self, class: ClassId, aspect: Aspect) -> u64 {
        let (model, prints) = (self.model, &self.fingerprints);
        match aspect {
            Aspect::Text => model.text_hash(class),
            Aspect::Referents => model.referents_fingerprint(class, prints),
            Aspect::Parents => model.parents_fingerprint(class, prints),
            Aspect::Heirs => prints.of(&(model.heirs(class), model.implicit_heirs(class))),
            Aspect::Redeclarations => model.redeclarations_fingerprint(class, prints),
            Aspect::Suppliers => prints.of(model.suppliers(class)),
            Aspect::Clients => prints.of(model.clients(class)),
            Aspect::Flat => prints.of(model.flat(class)),
            Aspect::Calls => prints.of(model.calls(class)),
            Aspect::CallSites => model.call_sites_fingerprint(class, prints),
            Aspect::Tests => prints.of(model.tests(class)),
            Aspect::Kernel => model.kernel_fingerprint(class, prints),
            Aspect::CallersPage => prints.of(&self.links.url(Page::Callers(class)).path),
            Aspect::Neighbours => prints.of(&self.views.neighbours[class]),
            Aspect::Mentions => prints.of(&self.views.mentions[class]),
            Aspect::Marks => hashing::of(&self.views.marks[class]),
        }
    }

    /// `class` is the one that asks.
    pub fn to(&self, question: &Question, class: Option<ClassId>) -> u64 {
        if class.is_some() {
            return self.find(question, class);
        }
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&answer) = known().get(question) {
            return answer;
        }
        let answer = self.find(question, None);
        known().insert(question.clone(), answer);
        answer
    }

    fn find(&self, question: &Question, class: Option<ClassId>) -> u64 {
        let (model, prints) = (self.model, &self.fingerprints);
        let (inputs, layout) = (self.links.inputs, &self.links.layout);
        let guides = &inputs.guides;
        match question {
            Question::Everything => self.everything,
            Question::Workspace => classes::hash(&inputs.workspace),
            Question::Project(index) => prints.of(model.project(ProjectId::from_index(*index))),
            Question::ClassList => prints.of(&Vec::from_iter(model.classes().iter())),
            Question::LibraryAncestors => prints.of(&Vec::from_iter(model.library_ancestors())),
            Question::RenamedNames => model.renamed_names_fingerprint(),
            Question::ClassNamed { name, project } => {
                let project = project.map(|it| Place::Project(ProjectId::from_index(it)));
                let place = class.map(Place::Class).or(project);
                prints.of(&model.resolve(name, place.unwrap_or(Place::Outside)))
            }
            Question::FormalNamed(name) => model.some_class_has_formal(name).into(),
            Question::GuideList => guides.outline_hash(),
            Question::Guide(index) => hashing::of(guides.pages.get(*index).map(|it| &**it)),
            Question::Readme => hashing::of(guides.readme.as_deref()),
            Question::ProjectReadme(index) => {
                hashing::of(guides.project_readmes.get(index).map(|it| &**it))
            }
            Question::AttachmentList => {
                let names = inputs.attachments.iter().map(|it| (it.role, &it.name));
                hashing::of(Vec::from_iter(names))
            }
            Question::Attachment(index) => {
                hashing::of(inputs.attachments.get(*index).map(|it| &**it))
            }
            Question::FileList => self.of_files(|_| true),
            Question::GuideAndAttachmentUrls => {
                self.of_files(|page| matches!(page, Page::Guide(_) | Page::Attachment(_)))
            }
            Question::PageFor(path) => prints.of(&vec![
                layout.page_at(path),
                layout.page_showing(path),
                layout.page_for_folder(path),
                model.class_at(path).map(Page::Source),
            ]),
            Question::Shard(index) => prints.of(&*self.views.shards[*index]),
        }
    }

    fn of_files(&self, is_wanted: impl Fn(Page) -> bool) -> u64 {
        let files = self.links.layout.files.iter();
        let wanted = files.filter(|file| is_wanted(file.page));
        let paths = wanted.map(|file| (file.page, &file.url.path));
        self.fingerprints.of(&Vec::from_iter(paths))
    }
}
